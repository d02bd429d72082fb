// From Node 22.8 on, later runs reuse the bytecode of all that is loaded after this, the compiler above all.
(require("node:module") as { enableCompileCache?(): unknown }).enableCompileCache?.();
