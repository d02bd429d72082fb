process.on("exit", () => require("node:fs").writeSync(2, `peak kB: ${process.resourceUsage().maxRSS}\n`));
