import { createRequire } from "node:module";
import { CompressionFault } from "./fault.js";

/** Loads an optional peer dependency. `install` is all that the compression needs. */
export function loadPeer<T>(compression: string, name: string, install: string = name): T {
  try {
    return createRequire(import.meta.url)(name);
  } catch (error) {
    throw new CompressionFault(
      "coding",
      `${compression} needs the package ${name}; run: npm install ${install}`,
      error,
    );
  }
}
