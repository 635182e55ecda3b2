import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { t } from "bytefold";
import { load, loadRecords, save } from "bytefold/snapshot";
import { describe, expect, test } from "vitest";
import { collect, rejection, scratchFolder } from "../../../support/helpers.js";

describe("files", () => {
  test("a .jsonc file may have comments, unless the option says no", async () => {
    const path = join(scratchFolder(), "a.jsonc");
    writeFileSync(path, "// note\n[1,]");
    expect(await load(path, [t.int])).toEqual([1]);
    expect((await rejection(load(path, { comments: false }))).message).toMatch(/comments are not allowed/);
  });

  test.each(["br", "xz", "bz2"])("a snapshot may end in .%s", async (extension) => {
    const path = join(scratchFolder(), `a.yaml.${extension}`);
    await save(path, [1], [t.int]);
    expect([await load(path), (await collect(loadRecords(path))).values]).toEqual([[1], [[1]]]);
    expect((await rejection(load(path, { coding: "yaml" }))).name).toBe("DecodeError");
  });

  test("a folder is named", async () => {
    const path = scratchFolder();
    expect(await rejection(load(path, { coding: "json" }))).toMatchObject({
      code: "EISDIR",
      message: expect.stringContaining(`${path} is a folder`),
    });
  });
});
