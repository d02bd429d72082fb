// A command runs much code for a few seconds, so V8 is set up for a quick start. Import this file first.
const { enableCompileCache } = require("node:module") as { enableCompileCache?(): unknown };
const isNode = !("bun" in process.versions || "deno" in process.versions);

// With a small budget for inlining, V8 has less to compile in a short run. That saves a tenth or more of
// `generate` on Node 20, and nothing on Node 24.
if (isNode && parseInt(process.versions.node) < 24)
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString(
    "--max-inlined-bytecode-size-cumulative=100",
  );

// Compiling the compiler's own JavaScript takes a fifth of a short command, so later runs reuse its bytecode.
// Node does that from 22.8 on, for all that is loaded after this file.
if (enableCompileCache) enableCompileCache();
else if (isNode && !process.env.NODE_DISABLE_COMPILE_CACHE)
  (require("./compiler-bytecode.js") as typeof import("./compiler-bytecode.js")).cacheCompilerBytecode();
