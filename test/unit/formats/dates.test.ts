import { deserialize, serialize, t } from "bytefold";
import { describe, expect, test } from "vitest";
import { failure, onBothPaths, textReader } from "../../support/helpers.js";

onBothPaths("text", ({ make }) => {
  const read = textReader(make);

  test.each([
    "2006-07-19 19:12:21 UTC",
    "2006-07-19T19:12:21GMT",
    "2006-07-19 14:12:21 -5",
    "2006-07-19 21:12:21 +0200 CEST",
  ])("%s is a date", (text) => {
    expect(read(text, t.date)).toEqual(new Date("2006-07-19T19:12:21Z"));
    expect(failure(() => read("2006-07-19 19:12:21 CEST", t.date)).code).toBe("type");
  });
});

describe("dates", () => {
  test.each([
    ["2024-02-29T13:04:05.123Z", "2024-02-29T13:04:05.123Z"],
    ["2024-02-29 13:04:05", "2024-02-29T13:04:05.000Z"],
    ["2024-02-29t13:04z", "2024-02-29T13:04:00.000Z"],
    ["2024-02-29", "2024-02-29T00:00:00.000Z"],
    ["2024-02-29T13:04:05.999999999", "2024-02-29T13:04:05.999Z"],
    ["2024-02-29T13:04:05,5+09:00", "2024-02-29T04:04:05.500Z"],
    ["1969-12-31 23:59:59 -0330", "1970-01-01T03:29:59.000Z"],
    ["0099-01-01", "0099-01-01T00:00:00.000Z"],
    ["-000001-03-01T00:00:00.000Z", "-000001-03-01T00:00:00.000Z"],
  ])("%s is read", (text, iso) => {
    expect(deserialize(text, t.date).toISOString()).toBe(iso);
  });

  test.each([
    "2024-02-30",
    "2023-02-29T00:00:00.000Z",
    "03/04/2024",
    "2024-13-01",
    "2024-01-01T24:00",
    "2024",
    "+275761-01-01",
  ])("%s is refused, naming the form", (text) => {
    expect(failure(() => deserialize(text, t.date)).message).toMatch(/^expected date in ISO 8601 form, such as/);
  });

  test("every day of four centuries is written and read as Date does", () => {
    const dates = Array.from(
      { length: 146_100 },
      (_, day) => new Date(day * 86_400_000 + ((day * 7_919_311) % 86_400_000)),
    );
    const texts = dates.map((date) => date.toISOString());
    expect(serialize(dates, [t.date]).join()).toBe(texts.join());
    expect(deserialize(texts, [t.date]).map(Number).join()).toBe(dates.map(Number).join());
  });
});
