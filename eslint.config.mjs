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
  { ignores: ["**/dist/", "**/node_modules/"] },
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
    ["runtime/validate/files.ts"],
  ),
  forbid(["runtime/validate/files.ts"], "/transformer/|^typescript", "runtime/ needs no compiler."),
  forbid(["runtime/targets/**"], "^(?!\\./)", "Target passes depend on nothing outside their folder."),
  forbid(["runtime/index.ts"], ".", "The schema-of entry imports nothing."),
  forbid(
    ["transformer/compiler/**"],
    "/(mapper|writer|emit|hosts)/",
    "The compiler port knows nothing of those who ask it.",
  ),
  forbid(
    ["transformer/mapper/**"],
    "^typescript|/compiler/(?!port\\.js)|/(writer|emit|hosts)/|/targets/(?!schema\\.js)",
    "The mapper asks the compiler port alone, and knows no target.",
  ),
  forbid(
    ["transformer/writer/**"],
    "^typescript|/(compiler|emit|hosts)/|/mapper/(?!graph\\.js)",
    "The writer reads the graph alone.",
  ),
  forbid(["transformer/emit/**", "transformer/config/**"], "/hosts/", "Hosts call in, never the reverse."),
);
