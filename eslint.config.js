import js from "@eslint/js";
import { builtinModules } from "node:module";
import tseslint from "typescript-eslint";

// Imports point from right to left only.
const LAYERS = ["semantics", "machine", "properties", "reports", "cli"];

const browserSafeLayers = LAYERS.slice(0, -1).map((layer, index) => ({
  files: [`${layer}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        paths: builtinModules,
        patterns: [
          { regex: "^node:", message: "Only cli/ uses Node's API." },
          {
            regex: `^(\\.\\./)+(${LAYERS.slice(index + 1).join("|")}|tests)/`,
            message: `Imports point one way: ${LAYERS.toReversed().join(" → ")}.`,
          },
        ],
      },
    ],
    "no-restricted-globals": ["error", "process", "Buffer", "require"],
  },
}));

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
  ...browserSafeLayers,
);
