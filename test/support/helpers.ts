import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { BytefoldError, codec, t } from "bytefold";
import { cbor } from "bytefold/cbor";
import { describe, expect, onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const FORMATS = ["json", "msgpack", "yaml"];
export const CBOR = { format: cbor };
export const ALL_FORMATS = [...FORMATS, "cbor"];
export const codingOf = (name) => (name === "cbor" ? CBOR : name);

export const utf8 = (text) => Buffer.from(text);
export const hex = (text) => Buffer.from(text.replace(/[\s-]/g, ""), "hex");

/** The BytefoldError that `work` throws. */
export function failure(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(BytefoldError);
    return error;
  }
  throw new Error("nothing was thrown");
}

export async function rejection(promise) {
  const outcome = await promise.then(
    () => undefined,
    (error) => error,
  );
  expect(outcome).toBeInstanceOf(Error);
  return outcome;
}

/** What an async iterable gives, and the error that ends it, if any. */
export async function collect(records) {
  const values = [];
  try {
    for await (const value of records) values.push(value);
    return { values };
  } catch (error) {
    return { values, error };
  }
}

/** Makes a codec, and asserts which path it runs. */
function codecOn(jit, type, options) {
  const made = codec(type, { ...options, jit });
  expect(made.compiled).toBe(jit);
  return made;
}

/** Runs a suite with generated code and without. */
export function onBothPaths(name, suite) {
  describe.each([true, false])(`${name}, jit %s`, (jit) => {
    suite({ jit, make: (type, options = {}) => codecOn(jit, type, options) });
  });
}

/** Reads a text with the codecs of a suite's `make`: as YAML, unless the options say otherwise. */
export const textReader =
  (make) =>
  (text, type = t.any, options = {}) =>
    make(type, { coding: "yaml", ...options }).decode(utf8(text));

/** Runs a suite over every format, with generated code and without. */
export function everywhere(name, suite) {
  describe.each(ALL_FORMATS)("%s", (format) => {
    const coding = codingOf(format);
    onBothPaths(name, ({ jit }) => {
      const make = (type, options = {}) => codecOn(jit, type, { coding, ...options });
      suite({
        coding,
        isBinary: format === "msgpack" || format === "cbor",
        jit,
        make,
        roundTrip: (type, value, options) => make(type, options).decode(make(type, options).encode(value)),
        /** Reads plain data, as written in this format by someone else, through a type. */
        read: (type, data, options) => make(type, options).decode(codec(t.any, { coding }).encode(data)),
        /** What a reader without the type sees. */
        written: (type, value, options) => codec(t.any, { coding }).decode(make(type, options).encode(value)),
      });
    });
  });
}

/** An empty folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "bytefold-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a command and returns what it prints. A failure shows all its output. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { cwd: ROOT, encoding: "utf8", maxBuffer: 2 ** 28, ...options });
  if (result.status !== 0) {
    throw new Error(
      `${command} ${args.join(" ").slice(0, 200)} failed:\n${result.error ?? ""}${result.stdout}${result.stderr}`,
    );
  }
  return result.stdout;
}

/** Runs a module in a new Node process, in which "bytefold" is the built package. */
export const runModule = (code, flags = [], options = {}) =>
  run(process.execPath, [...flags, "--input-type=module", "-e", code], options).trim();
