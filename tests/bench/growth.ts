/** How time and memory grow with ten times the job. */
import { file, printHead, printRow, withMemory } from "./measure.ts";

const repeat = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at)).join("\n");
const run = (source: string) => ["run", "--max-steps", "1000000000", file("growth.rs", source)];

const JOBS: [string, number, (size: number) => string[]][] = [
  [
    "lines in one function",
    400,
    (size) =>
      run(
        `let mut total = 0;\n${repeat(size, (at) => `let r${at} = &mut total; *r${at} += 1;`)}\nprintln!("{total}");`,
      ),
  ],
  [
    "functions",
    400,
    (size) =>
      run(
        `${repeat(size, (at) => `fn f${at}(n: &mut u32) { *n += 1; }`)}\nfn main() { let mut n = 0;\n${repeat(size, (at) => `f${at}(&mut n);`)} }`,
      ),
  ],
  [
    "turns of a loop",
    200_000,
    (size) => run(`let mut total = 0u64; for n in 0..${size} { total += n; } println!("{total}");`),
  ],
  [
    "live borrows of one location",
    10_000,
    (size) =>
      run(
        `let x = 1; let all: Vec<&i32> = (0..${size}).map(|_| &x).collect(); println!("{}", all.into_iter().sum::<i32>());`,
      ),
  ],
  [
    "variables that borrow one location at once",
    400,
    (size) =>
      run(
        `let x = 1;\n${repeat(size, (at) => `let r${at} = &x;`)}\n${repeat(size, (at) => `drop(r${at});`)}`,
      ),
  ],
  [
    "claims",
    200,
    (size) => [
      "check",
      file(
        "growth.md",
        repeat(size, (at) => `~~~rust\nprintln!("{}", ${at});\n~~~`),
      ),
    ],
  ],
  ["runs", 1_000, (size) => ["fuzz", "soundness", "--jobs", "1", "--runs", `${size}`]],
];

export function growth() {
  printHead("job", "size", "time, memory", "at ten times the size");
  for (const [name, size, command] of JOBS) {
    const cells = [size, size * 10].map((each) => {
      const { seconds, megabytes } = withMemory(...command(each));
      return `${seconds.toFixed(1)} s, ${megabytes} MB`;
    });
    printRow(name, size.toLocaleString("en-US"), ...cells);
  }
}
