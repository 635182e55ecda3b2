import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkSamples, LOCAL_SAMPLES, PAGES } from "../support/doc-samples.js";
import { ROOT } from "../support/helpers.js";

const textOf = (path) => readFileSync(join(ROOT, path), "utf8");
const linksIn = (page) =>
  [...textOf(page).matchAll(/\]\(([^)#\s]*)(?:#([^)]+))?\)/g)].map(([, file, anchor]) => [
    file ? join(dirname(page), file) : page,
    anchor,
  ]);

test.each(LOCAL_SAMPLES)("the samples of $page compile and run", (sample) => checkSamples(sample));

test("every link leads somewhere, and the README leads to every page", () => {
  const anchorsIn = (page) =>
    [...textOf(page).matchAll(/^#+ (.+)/gm)].map(([, title]) => title.toLowerCase().replaceAll(" ", "-"));
  const broken = PAGES.flatMap(linksIn).filter(
    ([path, anchor]) => !existsSync(join(ROOT, path)) || (anchor && !anchorsIn(path).includes(anchor)),
  );
  expect(broken).toEqual([]);
  expect(linksIn("README.md").map(([path]) => path)).toEqual(expect.arrayContaining(PAGES.slice(1)));
});
