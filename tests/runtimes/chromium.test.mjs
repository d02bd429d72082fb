// Needs `chromium` on the PATH, or its path in CHROMIUM.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertReport, bundle } from "./support.mjs";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);

test("validators work in a page whose content security policy forbids eval", async () => {
  assert.ok(executablePath, "Install Chromium, or set CHROMIUM to its path.");
  const project = await bundle(`import { report } from "./report.js"; document.body.textContent = report();`);
  const server = createServer(({ url }, response) => {
    const isScript = url === "/bundle.js";
    response.setHeader("content-security-policy", "default-src 'none'; script-src 'self'");
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(
      isScript ? project.read("bundle.js") : `<body><script type="module" src="/bundle.js"></script>`,
    );
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    assert.equal(errors, []);
    assertReport(await page.textContent("body"));
  } finally {
    await browser.close();
    server.close();
  }
});

test.run();
