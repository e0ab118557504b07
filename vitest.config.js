import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    // Failures that a test provokes are not to be annotated.
    env: { GITHUB_ACTIONS: "" },
    // The library model is loaded once a worker, not once a file.
    isolate: false,
    maxWorkers: 2,
    experimental: { fsModuleCache: true },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
