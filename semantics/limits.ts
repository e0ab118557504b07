/** Bounds far above what people post. Past one, the verdict is `limit`. */
export const LIMITS = {
  sourceBytes: 1_000_000,
  claimFileBytes: 8_000_000,
  nesting: 128,
  macroDepth: 128,
  macroTokens: 200_000,
  typeSize: 10_000,
  traitDepth: 128,
  checkerWork: 50_000_000,
  steps: 20_000_000,
  callDepth: 20_000,
  threads: 256,
  executions: 50_000,
  explorationSteps: 100_000_000,
  memoryBytes: 64 * 1024 * 1024,
  outputBytes: 4 * 1024 * 1024,
} as const;
