import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["src/viewer/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["tests/viewer/*.js", "benches/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
