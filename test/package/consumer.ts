import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { ROOT, run } from "../support/helpers.js";

export const MANIFEST = JSON.parse(readFileSync(join(ROOT, "package.json")));
export const ENTRIES = Object.keys(MANIFEST.exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => `bytefold${path.slice(1)}`);

export const tool = (name) => join(ROOT, "test/package/node_modules/.bin", name);

/** npm tells its scripts about this project, which an outside one must not hear of. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?:package|config_local_prefix)|^INIT_CWD$/.test(name)),
);

/** An empty project outside the checkout, for the tests of one file or block. */
export function consumer() {
  const cwd = mkdtempSync(join(tmpdir(), "bytefold-consumer-"));
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));
  const inside = (command, ...args) => run(command, args, { cwd, env, timeout: 280_000 }).trim();
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  const pack = () => join(cwd, inside("npm", "pack", ROOT, "--silent").split("\n").at(-1));
  write("package.json", '{ "private": true, "type": "module" }');
  return {
    cwd,
    inside,
    write,
    pack,
    install: (source = pack()) => inside("npm", "install", source),
    add: (name, as = name) => copyFileSync(join(ROOT, "test/package/programs", name), join(cwd, as)),
  };
}
