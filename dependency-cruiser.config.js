/** Which folder may import which. Imports of types count too. */

/** Each imports only those before it. */
const LAYERS = ["semantics/", "machine/", "properties/", "reports/", "cli/", "tests/"];

/** Likewise. The result's two files of types are one floor. */
const MACHINE_FLOORS = [
  "numbers/",
  "layout/",
  "instances/",
  "aliasing/",
  "(result|trace-format)\\.ts",
  "memory/",
  "state/",
  "threads/",
  "intrinsics/",
  "rules/",
  "fast/",
  "search/",
  "explain/",
  "trace/",
  "driver/",
  "run\\.ts",
];

const anyOf = (root, paths) => `^${root}(${paths.join("|")})`;

function floors(name, root, lowestFirst) {
  return lowestFirst.slice(0, -1).map((floor, index) => ({
    name,
    severity: "error",
    from: { path: anyOf(root, [floor]) },
    to: { path: anyOf(root, lowestFirst.slice(index + 1)) },
  }));
}

export default {
  forbidden: [
    ...floors("imports-point-one-way", "", LAYERS),
    ...floors("machine-floors", "machine/", MACHINE_FLOORS),
    {
      name: "every-machine-file-has-a-floor",
      severity: "error",
      from: {},
      to: { path: "^machine/", pathNot: anyOf("machine/", MACHINE_FLOORS) },
    },
    {
      name: "models-stay-behind-their-interface",
      severity: "error",
      from: { path: "^machine/", pathNot: "^machine/(aliasing|driver)/" },
      to: { path: "^machine/aliasing/", pathNot: "/(model|range-map)\\.ts$" },
    },
    {
      name: "only-cli-uses-node",
      severity: "error",
      from: { path: "^(semantics|machine|properties|reports)/" },
      to: { dependencyTypes: ["core"] },
    },
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: "node_modules|\\.generated\\.|^tests/" },
  },
};
