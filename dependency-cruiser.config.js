/** Which folder may import which. Imports of types count too, except within `semantics/`. */

/** Each imports only those before it. */
const LAYERS = ["semantics/", "machine/", "properties/", "reports/", "cli/", "tests/"];

/** Likewise, at run time. As in rustc, names, the library, items and traits need each other. */
const SEMANTICS_FLOORS = [
  "(?!compile\\.ts)[^/]+$",
  "types/",
  "syntax/",
  "thir/",
  "(names|library|items|traits)/",
  "typeck/",
  "mir/",
  "checks/",
  "borrowck/",
  "lints/",
  "item-checks/",
  "variants/",
  "proposals/",
  "compile\\.ts",
];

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

const AT_RUN_TIME = { dependencyTypesNot: ["type-only"] };

const anyOf = (root, paths) => `^${root}(${paths.join("|")})`;

function floors(name, root, lowestFirst, ofImports = {}) {
  return lowestFirst.slice(0, -1).map((floor, index) => ({
    name,
    severity: "error",
    from: { path: anyOf(root, [floor]) },
    to: { path: anyOf(root, lowestFirst.slice(index + 1)), ...ofImports },
  }));
}

function everyFileHasAFloor(root, paths) {
  return {
    name: "every-file-has-a-floor",
    severity: "error",
    from: {},
    to: { path: `^${root}`, pathNot: anyOf(root, paths) },
  };
}

export default {
  forbidden: [
    ...floors("imports-point-one-way", "", LAYERS),
    ...floors("semantics-floors", "semantics/", SEMANTICS_FLOORS, AT_RUN_TIME),
    everyFileHasAFloor("semantics/", SEMANTICS_FLOORS),
    ...floors("machine-floors", "machine/", MACHINE_FLOORS),
    everyFileHasAFloor("machine/", MACHINE_FLOORS),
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
