import { isUtf8 } from "node:buffer";
import { codec, t } from "bytefold";
import * as json from "bytefold/json";
import { expect, test } from "vitest";
import { everywhere, failure, hex } from "../../../support/helpers.js";

const LENGTHS = [0, 3, 20, 60, 300, 5000];

everywhere("strings", ({ coding, isBinary, make, roundTrip }) => {
  test.each(LENGTHS)("U+FEFF and U+FFFD are kept beside %i other characters", (length) => {
    for (const text of ["\ufeff", "\ufffd", "é\u{10ffff}"].map((start) => start + "a".repeat(length))) {
      expect(roundTrip(t.string, text)).toBe(text);
      expect(roundTrip(t.record(t.string), { [text]: text })).toEqual({ [text]: text });
    }
  });

  test.each(LENGTHS)(
    "a lone surrogate beside %i other characters is kept in text, and refused in the binary formats",
    (length) => {
      for (const text of [`${"a".repeat(length)}\ud800`, `\udc00${"é".repeat(length)}`]) {
        for (const [type, value] of [
          [[t.string], [text]],
          [t.any, [text]],
          [t.record(t.int), { [text]: 1 }],
          [t.any, { [text]: 1 }],
        ]) {
          if (!isBinary) expect(roundTrip(type, value)).toEqual(value);
          else
            expect(failure(() => make(type).encode(value))).toMatchObject({ code: "type", path: [expect.anything()] });
        }
      }
    },
  );

  test.each(LENGTHS)(
    "invalid UTF-8 beside %i other characters is refused, unless MessagePack has it in an unknown field",
    (length) => {
      const padding = "a".repeat(length);
      for (const wrong of ["ff5a5a5a", "c0805a5a", "eda0805a", "5a5ae282", "f4908080", "e080805a", "805a5a5a"]) {
        for (const data of [{ a: `${padding}ZZZZ` }, { b: `${padding}ZZZZ` }, { [`${padding}ZZZZ`]: "" }]) {
          const bytes = make(t.any).encode(data);
          bytes.set(hex(wrong), bytes.indexOf("ZZZZ"));
          const read = () => make(t.object({ a: t.string.optional() })).decode(bytes);
          if (coding === "msgpack" && data.b) expect(read()).toEqual({});
          else expect(failure(read).message).toMatch(/invalid UTF-8/);
        }
      }
    },
  );
});

test("short strings are decoded exactly as the strict TextDecoder does", () => {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const { safeDecode } = codec(t.string);
  const edges = [0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  const tails = [[], [0x41], [0x80], [0xbf], [0x80, 0x80], [0xbf, 0xbf], [0x80, 0xc0]];
  for (const bytes of edges.flatMap((first) =>
    edges.flatMap((second) => tails.map((tail) => [first, second, ...tail])),
  )) {
    const expected = isUtf8(Uint8Array.from(bytes)) ? decoder.decode(Uint8Array.from(bytes)) : undefined;
    expect(safeDecode(Uint8Array.of(0xa0 + bytes.length, ...bytes)).value).toBe(expected);
  }
});

test("text with a raw lone surrogate is refused rather than changed", () => {
  expect(failure(() => json.loads('"\ud800"')).code).toBe("syntax");
});
