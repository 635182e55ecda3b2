import { execFileSync } from "node:child_process";

const built = new Set<string>();

/** Runs a program of bench/ in a new process, and parses the JSON that it prints. */
export function inNewProcess<T>(
  program: string,
  args: readonly string[],
  node: string = process.execPath,
  flags: readonly string[] = [],
  env: Readonly<Record<string, string>> = {},
): T {
  if (!built.has(program)) execFileSync(process.execPath, ["scripts/run.js", "--build-only", `bench/${program}.ts`]);
  built.add(program);
  return JSON.parse(
    execFileSync(node, [...flags, `build/bench/${program}.js`, ...args], {
      encoding: "utf8",
      env: { ...process.env, ...env },
      stdio: ["ignore", "pipe", "inherit"],
    }),
  );
}

/** A Markdown table. The first `textColumns` are aligned left, and the numbers right. */
export function table(head: readonly string[], rows: readonly (readonly string[])[], textColumns = 1): string {
  const rule = head.map((_, column) => (column < textColumns ? "---" : "---:"));
  return [head, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
