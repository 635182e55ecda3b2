import { encode, t } from "bytefold";
import { describe, expect, test } from "vitest";
import { failure, onBothPaths, utf8 } from "../../support/helpers.js";

onBothPaths("text as people save it", ({ make }) => {
  const Config = t.object({ name: t.string, note: t.string, sizes: [t.int] });
  const config = { name: "Zoë 😀", note: "one\ntwo\n", sizes: [1, 2] };
  const utf16le = (text) => Buffer.from(text, "utf16le");
  const SAVED = {
    "a byte-order mark": (text) => utf8(`\ufeff${text}`),
    "UTF-16 LE": (text) => utf16le(`\ufeff${text}`),
    "UTF-16 BE": (text) => utf16le(`\ufeff${text}`).swap16(),
    "UTF-16 LE without a mark": utf16le,
    "UTF-16 BE without a mark": (text) => utf16le(text).swap16(),
    CRLF: (text) => utf8(text.replaceAll("\n", "\r\n")),
    CR: (text) => utf8(text.replaceAll("\n", "\r")),
    "blank lines": (text) => utf8(`\n\n${text}\n\n`),
  };

  describe.each(["json", "yaml"])("%s", (coding) => {
    const text = String(encode(config, { coding, indent: 2 }));
    test.each(Object.keys(SAVED))("with %s", (name) => {
      expect(make(Config, { coding }).decode(SAVED[name](text))).toEqual(config);
      expect(make(t.any, { coding: "auto" }).decode(SAVED[name](text))).toEqual(config);
    });

    test("in a legacy code page", () => {
      const error = failure(() => make(t.any, { coding }).decode(Buffer.from('{\n "a": "Zoë"}', "latin1")));
      expect(error.message).toMatch(/at line 2, column 10: invalid UTF-8; .*legacy code page/);
    });

    test.each(["", " \n"])("empty: %o", (empty) => {
      expect(failure(() => make(Config, { coding }).decode(utf8(empty))).message).toMatch(
        /line \d, column 1: the input is empty/,
      );
    });
  });
});
