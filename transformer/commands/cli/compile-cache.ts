// Compiling the compiler's own JavaScript takes a fifth of a short command, so later runs reuse its bytecode.
// Node does that from 22.8 on, for all that is loaded after this file.
const { enableCompileCache } = require("node:module") as { enableCompileCache?(): unknown };

if (enableCompileCache) enableCompileCache();
else if (!(process.env.NODE_DISABLE_COMPILE_CACHE || "bun" in process.versions || "deno" in process.versions))
  (require("./compiler-bytecode.js") as typeof import("./compiler-bytecode.js")).cacheCompilerBytecode();
