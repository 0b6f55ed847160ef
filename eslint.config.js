import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "pkg", "target", "test-results", "playwright-report"] },
  js.configs.recommended,
  { rules: { eqeqeq: ["error", "smart"], "no-var": "error", "prefer-const": "error" } },
  {
    files: ["www/**", "tests/browser/**", "benches/**", "scripts/pictures.js"],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ["*.js", "scripts/**", "tests/**", "benches/**", "www/build/**"],
    languageOptions: { globals: globals.node },
  },
  {
    files: ["www/old-browser.js"],
    languageOptions: { ecmaVersion: 5, sourceType: "script" },
    rules: { "no-var": "off", "no-unused-vars": ["error", { caughtErrors: "none" }] },
  },
];
