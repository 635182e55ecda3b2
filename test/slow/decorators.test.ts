import { transformSync } from "esbuild";
import ts from "typescript";
import { expect, test } from "vitest";
import { runModule } from "../support/helpers.js";

const SOURCE = `
import { decode, encode, field, serializable, serialize, t } from "bytefold";

@serializable()
class Line {
  @field(t.string) sku!: string;
  #quantity = 1;
  @field(t.int.min(1)) get quantity() { return this.#quantity; }
  set quantity(value: number) { this.#quantity = value; }
  @field(t.int) lastField = 0;
}

@serializable({ naming: "snake_case" })
class Order {
  @field(t.date) placedAt!: Date;
  @field([Line]) lines!: Line[];
  @field(t.lazy(() => Order).optional()) previous?: Order;
}

class Gift extends Order {
  @field(t.string) giftNote = "hello";
}

const data = { placed_at: "2024-01-02", lines: [{ sku: "a" }], previous: { placed_at: "2024-01-01", lines: [] } };
const gift = decode(encode(data), Gift);
console.log(JSON.stringify({
  classes: [gift instanceof Gift, gift.lines[0] instanceof Line, gift.previous instanceof Order],
  gift: serialize(gift, Gift),
  order: Object.keys(serialize(decode(encode(data), Order)) as object),
  vendor: (Gift as any)["~standard"].vendor,
}));`;

const EXPECTED = {
  classes: [true, true, true],
  gift: {
    placed_at: "2024-01-02T00:00:00.000Z",
    lines: [{ sku: "a", quantity: 1, last_field: 0 }],
    previous: { placed_at: "2024-01-01T00:00:00.000Z", lines: [] },
    gift_note: "hello",
  },
  order: ["placed_at", "lines", "previous"],
  vendor: "bytefold",
};

const COMPILERS = {
  tsc: (options) =>
    ts.transpileModule(SOURCE, { compilerOptions: { ...options, target: "ES2022", module: "ES2022" } }).outputText,
  esbuild: (compilerOptions) =>
    transformSync(SOURCE, { loader: "ts", target: "es2022", minify: true, tsconfigRaw: { compilerOptions } }).code,
};

const cases = Object.keys(COMPILERS).flatMap((compiler) =>
  [false, true].flatMap((experimentalDecorators) =>
    [false, true].map((useDefineForClassFields) => [compiler, { experimentalDecorators, useDefineForClassFields }]),
  ),
);

test.each(cases)("decorators work as compiled by %s with %o", (compiler, options) => {
  expect(runModule(COMPILERS[compiler](options))).toBe(JSON.stringify(EXPECTED));
});
