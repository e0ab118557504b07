import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { compareWithRustc } from "../../cli/rustc-compare.ts";
import { askRustc, nativeRun } from "../../cli/rustc.ts";
import { BIN, borrowlab, folderWith } from "../support/command.ts";
import { hasTool } from "../support/tools.ts";

const HELLO = 'println!("hello");';
const block = (info, text) => `\`\`\`${info}\n${text}\n\`\`\`\n\n`;
const error = (message, spans = []) =>
  `echo '${JSON.stringify({ level: "error", message, code: null, spans })}' >&2; exit 1`;
const REJECTS = error("no", [{ file_name: "src/main.rs", line_start: 1, is_primary: true }]);

/** A script for the fake rustc: it writes this one where the binary is expected. */
const builds = (script) =>
  `while [ "$1" != -o ]; do shift; done; printf '#!/bin/sh\\n%s\\n' '${script}' > "$2"; chmod +x "$2"`;

/** A folder with a program, a claim file and the `rustc` that the command will find. */
function withFakeRustc(script, version = "1.95.0") {
  const cwd = folderWith({
    "a.rs": HELLO,
    "a.md": block("rust", HELLO),
    "bin/rustc": `#!/bin/sh\n[ "$1" = --version ] && { echo "rustc ${version} (0 0)"; exit; }\n${script}\n`,
  });
  chmodSync(join(cwd, "bin/rustc"), 0o755);
  vi.stubEnv("PATH", join(cwd, "bin") + delimiter + process.env.PATH);
  return cwd;
}

function crossCheckIn(cwd) {
  const { status, results } = borrowlab("run --json --cross-check a.rs", { cwd });
  return { status, ...results[0].crossCheck };
}

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(process.platform === "win32")("a rustc that gives no answer", () => {
  test("because it is missing", () => {
    const cwd = folderWith({ "a.rs": HELLO });
    vi.stubEnv("PATH", cwd);
    expect(crossCheckIn(cwd)).toEqual({ status: 3, agrees: null, note: "rustc is not installed" });
  });

  test.each([
    ["1.70.0", /too old for edition 2024/],
    ["1.88.0", /rustc rejects it, but 1.88.0 is too old/],
  ])("because it is %s", (version, note) => {
    expect(crossCheckIn(withFakeRustc(REJECTS, version))).toMatchObject({
      status: 3,
      agrees: null,
      note: expect.stringMatching(note),
    });
  });

  test.each([
    [error("linker `cc` not found"), "rustc failed: linker `cc` not found"],
    [REJECTS.replace("exit 1", "exit 101"), "rustc crashed (status 101)"],
    [`echo '{"level":' >&2; kill -SEGV $$`, "rustc crashed (SIGSEGV)"],
    ["kill -TERM $$", "rustc was interrupted"],
    ["exec sleep 60", "rustc did not finish within 1 s"],
    ["exit 0", "the native run could not be run (ENOENT)"],
    [builds("kill -INT $$"), "the native run was interrupted"],
  ])("%s", async (script, message) => {
    withFakeRustc(script);
    const patience = { compileMs: script.includes("sleep") ? 1000 : 60_000, runMs: 60_000 };
    await expect(askRustc({ text: "", edition: 2024 }, patience)).rejects.toThrow(message);
  });

  test("because of Ctrl-C", async () => {
    const cwd = withFakeRustc("touch started; exec sleep 60");
    const child = spawn(process.execPath, [BIN, "run", "--json", "--cross-check", "a.rs"], { cwd });
    const printed = child.stdout.toArray();
    await vi.waitUntil(() => existsSync(join(cwd, "started")), { timeout: 30_000 });
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([3, null]);
    expect(JSON.parse((await printed).join("")).crossCheck).toEqual({
      agrees: null,
      note: "rustc was interrupted",
    });
  });
});

describe.skipIf(process.platform === "win32")("every output", () => {
  test.each([
    [REJECTS, 1, ", but rustc disagrees", "DISAGREES"],
    [error("no linker"), 3, ", not compared with rustc", "not compared"],
    [builds("echo hello"), 0, "", "agrees with rustc 1.95.0"],
  ])("has the finding of %s", (script, status, suffix, finding) => {
    const cwd = withFakeRustc(script);
    for (const [command, verdict] of [
      ["run a.rs", "ok"],
      ["check a.md", "holds"],
    ]) {
      const terminal = borrowlab(`${command} --cross-check --html out.html`, { cwd });
      const reply = borrowlab(`${command} --cross-check --markdown`, { cwd });
      const page = readFileSync(join(cwd, "out.html"), "utf8");
      expect([terminal.status, reply.status]).toEqual([status, status]);
      for (const text of [terminal.stdout, reply.stdout, page]) {
        expect(text).toContain(verdict + suffix);
        expect(text).toContain(finding);
      }
    }
  });

  test("comes from a rustc that ran in the user's folder, where rustup finds the toolchain", () => {
    const cwd = withFakeRustc(`pwd -P > "$(dirname "$0")/cwd"; ${builds("echo hello")}`);
    expect(crossCheckIn(cwd).agrees).toBe(true);
    expect(readFileSync(join(cwd, "bin/cwd"), "utf8").trim()).toBe(realpathSync(cwd));
  });
});

describe("a native run", () => {
  const OK = { verdict: "ok", stdout: "", diagnostics: [] };
  const ABORT = { ...OK, verdict: "panic", exitCode: 134 };
  const HASHED = { ...OK, unspecified: ["hash order"] };

  test.each([
    [OK, 0, "", true],
    [OK, 3, "", false],
    [OK, 0, "more", false],
    [OK, "SIGSEGV", "", false],
    [OK, "timeout", "", null],
    [{ ...OK, exitCode: 3 }, 3, "", true],
    [{ ...OK, exitCode: 3 }, 0, "", false],
    [{ ...OK, exitCode: 101 }, 101, "", true],
    [ABORT, "SIGABRT", "", true],
    [ABORT, 0xc0000409, "", true],
    [ABORT, 101, "", false],
    [HASHED, 0, "other", true],
    [HASHED, 101, "", null],
    [{ ...OK, allSchedules: false }, 0, "other", null],
  ])("%j against status %s and output %j", (ours, status, stdout, agrees) => {
    const theirs = { ...nativeRun({ status, stdout }), diagnostics: [] };
    expect(compareWithRustc(ours, theirs).agrees).toBe(agrees);
  });

  test("that ends in one of Windows' faults has crashed", () => {
    expect(nativeRun({ status: 0xc0000005, stdout: "" }).verdict).toBe("crash");
  });
});

test.skipIf(!hasTool("rustc"))("rustc gets the very program that was run", () => {
  const claims = [
    ["rust", 'let _n: i32 = "1".parse()?;\n# Ok::<(), std::num::ParseIntError>(())'],
    ["rust", "// no fn main() here\nlet _x =\u00a01;"],
    ["rust,should_panic", "std::process::exit(101);"],
    [
      "rust",
      '#![allow(\nunused)]\n#[macro_use] extern crate alloc;\nprint!("{} {}", file!(), line!());',
    ],
    ["rust,no_run", "mod m { pub fn f() { crate::g() } }\nfn g() {}"],
    ["rust,with=mut-block", 'let n = 1; n.mut { n = 2; } print!("{n}");'],
    [
      "rust,test_harness,should_panic",
      '#[test] fn a() { print!("a") }\n#[test] fn b() { panic!() }\n#[test] #[ignore] fn c() {}',
    ],
  ];
  const cwd = folderWith({ "a.md": claims.map((claim) => block(...claim)).join("") });
  const { status, results } = borrowlab("check --json --cross-check a.md", { cwd });
  expect(results.map(({ crossCheck: [{ agrees, note }] }) => agrees || note)).toEqual(
    claims.map(() => true),
  );
  expect(status).toBe(0);
});
