// Compiling JavaScript takes a fifth of a short command. From 22.8 on, Node keeps the result for the next run,
// for all that is loaded after this file.
(require("node:module") as { enableCompileCache?(): unknown }).enableCompileCache?.();
