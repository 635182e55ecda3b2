import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { ROOT } from "../support/helpers.js";

export const DATA = resolve(ROOT, process.env.BYTEFOLD_DATA ?? "../shared/data");

if (!existsSync(join(DATA, "suites")))
  throw new Error(`the conformance data is missing from ${DATA}; set BYTEFOLD_DATA`);

export const readData = (name) => readFileSync(join(DATA, name));
export const readJson = (name) => JSON.parse(readData(name));

/** Debian's own, which sees python3-msgpack and python3-yaml. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
