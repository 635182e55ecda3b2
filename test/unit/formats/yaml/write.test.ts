import * as yaml from "bytefold/yaml";
import { dumps } from "bytefold/yaml";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { strings } from "../../../support/leaves.js";

describe("YAML", () => {
  test("is written as a person would, with quotes only where needed", () => {
    const value = {
      name: "Zoë O'Neil",
      url: "https://example.com/a",
      version: "1.2.3",
      no: "no",
      text: "one\ntwo\n",
      big: 1e21,
      data: Uint8Array.of(1),
      none: [],
    };
    expect(yaml.dumps(value)).toBe(
      'name: Zoë O\'Neil\nurl: https://example.com/a\nversion: 1.2.3\n"no": "no"\ntext: |\n  one\n  two\nbig: 1.0e+21\ndata: !!binary AQ==\nnone: []\n',
    );
  });

  test("strings are read back the same by 1.1 and 1.2, as roots, keys and values", () => {
    const awkward = fc.string({
      unit: fc.constantFrom(..." \n\r\t-.:#'\"|>%=?_01eE+ya\u0085\u2028\u00a0\ufeff\u007f\ufffe"),
      maxLength: 6,
    });
    const check = (text) => {
      for (const value of [text, [text], { [text]: { [text]: text }, z: 1 }]) {
        const written = yaml.dumps(value);
        expect([yaml.loads(written), parse(written), parse(written, { version: "1.1" })]).toEqual([
          value,
          value,
          value,
        ]);
      }
    };
    const examples = [" \n", "  a\n  b", "12:30:00", "1_000", "--- a", "a\n\n\n", "a\n---\n", "k".repeat(2000)].map(
      (text) => [text],
    );
    fc.assert(fc.property(fc.oneof(strings, awkward), check), {
      seed: 1,
      numRuns: Number(process.env.PROPERTY_RUNS ?? 1500),
      examples,
    });
  });
});

test.each(["80,443", "12,50", ":8080", "tRUE", "nULL", ".iNF", "1,000.5"])("%s is quoted, for Ruby", (text) => {
  expect(dumps(text)).toBe(`"${text}"\n`);
});
