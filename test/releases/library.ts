import { createRequire } from "node:module";
import { join } from "node:path";
import * as today from "bytefold";
import { vi } from "vitest";
import { ROOT } from "../support/helpers.js";

/** A release in which whatever it cannot declare is a type that fails when it is used, so that drawing goes on. */
function tolerant(release) {
  const lacking = release.t.lazy(() => class Lacking {});
  const orLacking = (declare, otherwise = lacking) =>
    function (...args) {
      try {
        return declare.apply(this, args);
      } catch {
        return otherwise;
      }
    };
  const methods = Object.getPrototypeOf(lacking);
  for (const name of ["min", "max", "pattern", "finite", "describe"]) methods[name] = orLacking(methods[name]);
  const builders = Object.entries(today.t).map(([name, builder]) => [
    name,
    typeof builder === "function" ? orLacking(release.t[name]) : (release.t[name] ?? lacking),
  ]);
  const Unusable = release.Model({ lacking });
  return { ...release, t: Object.fromEntries(builders), Model: orLacking(release.Model, Unusable) };
}

/** A release, or today's code, with the arbitraries built on it. One seed draws the same cases from each. */
export async function libraryOf(commit) {
  const library = commit
    ? tolerant(createRequire(import.meta.url)(join(ROOT, "build/releases", commit, "dist/index.cjs")))
    : today;
  vi.resetModules();
  vi.doMock("bytefold", () => library);
  const arbitraries = await import("../support/arbitraries.js");
  return { ...library, ...arbitraries, ...(await import("../support/class-cases.js")) };
}
