// Checks the types, lint and format of every script that unchecked.txt does not list.
// With --write, Biome also formats them and makes its safe fixes.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const HERE = "tests/scripts";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
const unchecked = new Set(readFileSync(`${HERE}/unchecked.txt`, "utf8").split(/\r?\n/));

function scriptsIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return entry.name === "node_modules" ? [] : scriptsIn(path);
    return /\.[cm]?js$/.test(path) && !unchecked.has(path) ? [path] : [];
  });
}

function run(tool, words, options) {
  const done = spawnSync(`${HERE}/node_modules/.bin/${tool}`, words, options);
  if (done.error) throw done.error;
  return done;
}

/** tsc cannot leave out a file that is imported, so its errors in the older ones are dropped. */
function typesPass() {
  const { status, stdout } = run("tsc", ["--project", HERE, "--pretty", "false"], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  // Each starts with `path(line,column)`, and may go on in indented lines.
  const errors = stdout.split(/\n(?! )/).filter(Boolean);
  const counted = errors.filter((error) => !unchecked.has(error.split("(")[0]));
  for (const error of counted) console.error(error);
  const crashed = status !== 0 && errors.length === 0;
  return !crashed && counted.length === 0;
}

function lintPasses() {
  const options = [
    `--config-path=${HERE}/biome-rules.json`,
    "--error-on-warnings",
    ...process.argv.slice(2),
  ];
  const scripts = ["assets", "tests"].flatMap(scriptsIn);
  return run("biome", ["check", ...options, ...scripts], { stdio: "inherit" }).status === 0;
}

if ([typesPass(), lintPasses()].includes(false)) process.exitCode = 1;
