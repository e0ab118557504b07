import js from "@eslint/js";
import tseslint from "typescript-eslint";

export default tseslint.config(
  { ignores: ["dist/", "**/*.generated.*"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ["**/*.ts"],
    ignores: ["tests/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    // The interpreter's and the dataflow's inner loops index arrays that they sized themselves.
    rules: { "@typescript-eslint/no-non-null-assertion": "off" },
  },
  {
    // These also run in a browser. `dependency-cruiser.config.js` has the rules for their imports.
    files: ["{semantics,machine,properties,reports}/**/*.ts"],
    rules: { "no-restricted-globals": ["error", "process", "Buffer", "require"] },
  },
);
