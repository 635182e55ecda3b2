import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT, run } from "../support/helpers.js";

const HOSTS = join(ROOT, "test/hosts");
export const tool = (name) => join(HOSTS, "node_modules/.bin", name);

/** The tools must not call home. */
export const env = {
  ...process.env,
  NODE_ENV: undefined,
  NO_COLOR: "1",
  PATH: `${tool("")}:${process.env.PATH}`,
  NEXT_TELEMETRY_DISABLED: "1",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_HIDE_BANNER: "true",
};

/** A new project with these files, which has bytefold installed and finds the tools above itself. */
export function project(name, files) {
  const cwd = join(HOSTS, "build", name);
  rmSync(cwd, { recursive: true, force: true });
  for (const part of ["package.json", "dist"])
    cpSync(join(ROOT, part), join(cwd, "node_modules/bytefold", part), { recursive: true });
  const write = (file, content) => {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), typeof content === "string" ? content : JSON.stringify(content));
  };
  // These keep the tools from finding the settings of this checkout.
  const own = { "package.json": { private: true }, "tsconfig.json": {} };
  for (const [file, content] of Object.entries({ ...own, ...files })) write(file, content);
  const inside = (command) => run("sh", ["-c", `${command} 2>&1`], { cwd, env, timeout: 280_000 }).trim();
  return { cwd, write, inside };
}

export const strict = (types) => ({
  compilerOptions: {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "es2022",
    module: "preserve",
    lib: ["es2022"],
    types,
  },
});
