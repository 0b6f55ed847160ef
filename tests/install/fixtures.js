// Installations of the working tree outside the checkout, each made on first use.
import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { output, root, which } from "../../scripts/lib/shell.js";
import { targetFolder } from "../../scripts/lib/wasm.js";
import { NATIVE_CRATES } from "../../scripts/test/steps.js";

export const SHORT = { training: { episodes: 50 } };

const scratch = mkdtempSync(join(tmpdir(), "entrofolio-install-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// A user's shell has nothing of an npm script, a test runner or a git hook in its environment.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_|INIT_CWD|NODE_TEST|GIT_(DIR|INDEX_FILE|WORK_TREE))/.test(name),
);
const folders = process.env.PATH.split(":").filter((path) => !path.includes("node_modules"));
export const userEnv = {
  ...Object.fromEntries(inherited),
  PATH: folders.join(":"),
  // Compiled dependencies are shared with the checkout.
  CARGO_TARGET_DIR: targetFolder(),
};

export function folder(name) {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

export const runIn = (cwd, command, options) => output(command, { cwd, env: userEnv, ...options });

// A failure is remembered too, so that each test that needs the thing does not try again.
function once(make) {
  let made, failure;
  return () => {
    try {
      if (!failure) return (made ??= make());
    } catch (error) {
      failure = error;
    }
    throw failure;
  };
}

/** A repository of the working tree as it is now, uncommitted changes included. */
export const gitUrl = once(() => {
  const repository = folder("repository.git");
  runIn(repository, ["git", "init", "--quiet", "--bare", "--initial-branch=main"]);
  const git = ["git", `--git-dir=${repository}`, `--work-tree=${root}`];
  const settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"];
  runIn(root, [...git, "add", "--all"]);
  runIn(root, [...git, ...settings.flatMap((s) => ["-c", s]), "commit", "--quiet", "-m", "Test"]);
  return pathToFileURL(repository).href;
});

/** The folder of the command as the native tests build it, so that it is not compiled again. */
export const builtCommand = once(() => {
  const [bin, build] = [folder("built"), ["cargo", "test", "--quiet", "--locked", "--no-run"]];
  runIn(root, [...build, ...NATIVE_CRATES, "--test", "command_line"]);
  copyFileSync(join(targetFolder(), "debug", "entrofolio"), join(bin, "entrofolio"));
  return bin;
});

/** Standard input gets a scenario, or a file's text. */
export function entrofolio(bin, words, given) {
  const input = typeof given === "string" ? given : JSON.stringify(given);
  const options = { cwd: bin, input, encoding: "utf8" };
  return spawnSync(join(bin, "entrofolio"), [...words, "-", "--json"], options);
}

export const envWithoutRust = once(() => {
  const bin = folder("without-rust");
  symlinkSync(process.execPath, join(bin, "node"));
  for (const name of ["npm", "sh"]) symlinkSync(which(name), join(bin, name));
  return { ...userEnv, PATH: bin };
});

export const NPM_INSTALL = ["npm", "install", "--no-audit", "--no-fund"];

export function newProject(name) {
  const project = folder(name);
  writeFileSync(join(project, "package.json"), '{"private": true, "type": "module"}');
  return project;
}

export const projectFromTarball = once(() => {
  const [packed, project] = [folder("packed"), newProject("npm-tarball")];
  runIn(root, ["npm", "pack", "--loglevel=warn", "--pack-destination", packed]);
  const tarball = join(packed, readdirSync(packed)[0]);
  runIn(project, [...NPM_INSTALL, tarball], { env: envWithoutRust() });
  return project;
});

/** The installed package, in this process. */
export function installed() {
  const entry = join(projectFromTarball(), "node_modules/entrofolio/www/package/index.js");
  return import(pathToFileURL(entry));
}

/** Twelve years of simulated prices, as CSV. */
export const priceFile = once(() => {
  const input = JSON.stringify({ market: { model: "heston" }, investor: { horizon: 12 } });
  return runIn(builtCommand(), ["./entrofolio", "simulate", "-"], { input });
});

export function runModule(project, source) {
  return runIn(project, ["node", "--input-type=module"], { input: source, env: envWithoutRust() });
}

/** Calls a function of the installed package in Node; a thrown Error comes back as its message. */
export function call(project, name, ...given) {
  const source = `
    import { ${name} } from "entrofolio";
    const describe = (error) => ({ thrown: error instanceof Error && error.message });
    console.log(JSON.stringify(await ${name}(...${JSON.stringify(given)}).catch(describe)));`;
  return JSON.parse(runModule(project, source));
}
