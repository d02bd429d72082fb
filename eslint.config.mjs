import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Forbids, in `files`, every import whose specifier matches `regex`. */
const forbid = (files, regex, message, ignores = []) => ({
  files,
  ignores,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

export default tseslint.config(
  { ignores: ["**/dist/", "**/node_modules/", "tests/frameworks/scratch/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
      // Heavy modules are loaded only by the runs that use them.
      "@typescript-eslint/no-require-imports": "off",
    },
  },
  {
    // The cases are odd types on purpose.
    files: ["tests/cases/**"],
    rules: Object.fromEntries(
      [
        "no-unused-vars",
        "no-empty-object-type",
        "no-explicit-any",
        "no-namespace",
        "no-wrapper-object-types",
        "no-unsafe-function-type",
      ].map((rule) => [`@typescript-eslint/${rule}`, "off"]),
    ),
  },
  forbid(
    ["runtime/**"],
    "/transformer/|^typescript|^node:",
    "runtime/ ships in applications: it needs no compiler and no Node module.",
    ["runtime/validate/file*.ts"],
  ),
  forbid(["runtime/validate/file*.ts"], "/transformer/|^typescript", "runtime/ needs no compiler."),
  forbid(
    ["runtime/schema/**", "runtime/targets/**"],
    "^(?!\\.)|/(validate|transformer)/",
    "The model and the target passes depend on no package and on no validator.",
  ),
  forbid(["runtime/index.ts"], "^(?!\\./guard\\.js$)", "The schema-of entry imports nothing but its types."),
  forbid(
    ["transformer/compiler/**"],
    "/(mapper|graph|writer|emit|hosts|commands)/",
    "The compiler port knows nothing of those who ask it.",
  ),
  forbid(
    ["transformer/mapper/**"],
    "^typescript|/compiler/(?!port\\.js)|/(writer|emit|hosts|commands|targets)/",
    "The mapper asks the compiler port alone, and knows no target.",
  ),
  forbid(
    ["transformer/writer/**"],
    "^typescript|/(compiler|mapper|emit|hosts|commands)/",
    "The writer reads the graph alone.",
  ),
  forbid(
    ["transformer/graph/**"],
    "^typescript|/(compiler|mapper|writer|emit|hosts|commands)/",
    "The graph is plain data.",
  ),
  forbid(["transformer/hosts/**"], "/commands/", "Commands use the hosts, never the reverse."),
  forbid(
    ["transformer/emit/**", "transformer/config/**"],
    "/(hosts|commands)/",
    "Hosts call in, never the reverse.",
  ),
);
