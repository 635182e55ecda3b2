import { codec, decode, encode, t } from "bytefold";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Operation, VALUES_WORTH_COMPILING } from "../../../../../src/core/coding/stages/operation.js";
import { everywhere, failure, runModule } from "../../../../support/helpers.js";
import { Item, item } from "../../../../support/shared-types.js";
import { compileWhen } from "../../../../support/watch-generator.js";

everywhere("re-entry", ({ coding, jit, roundTrip, make }) => {
  const boxed = (type) =>
    t.custom(t.bytes, {
      encode: (value) => encode(value, type, { coding, jit }),
      decode: (bytes) => decode(bytes, type, { coding, jit }),
    });

  test("a custom type may encode and decode", () => {
    const value = { before: "a", inner: item, after: "b" };
    expect(roundTrip(t.object({ before: t.string, inner: boxed(Item), after: t.string }), value)).toEqual(value);
  });

  test("an error deep within such types does not double the work at each level", () => {
    let calls = 0;
    let type = t.int.check(() => ++calls < 0, "never");
    for (let level = 0; level < 20; level++) type = boxed(type);
    expect(failure(() => make(type).encode(1)).code).toBe("custom");
    expect(calls).toBeLessThan(25);
  });
});

describe("without generated code", () => {
  const PROGRAM = `
    import { codec, t } from "bytefold";
    const { compiled, encode, decode } = codec([t.date]);
    console.log(compiled, decode(encode([new Date(5)]))[0].getTime());`;

  test("it is on by default, and off by environment or by the host", () => {
    expect(runModule(PROGRAM, [], { env: {} })).toBe("true 5");
    expect(runModule(PROGRAM, [], { env: { BYTEFOLD_JIT: "0" } })).toBe("false 5");
    expect(runModule(PROGRAM, ["--disallow-code-generation-from-strings"], { env: {} })).toBe("false 5");
  });

  test("a host may refuse later, and jit: false never asks", () => {
    const program = `
      import { codec, t } from "bytefold";
      const early = codec(t.int);
      const wasCompiled = early.compiled;
      let asked = 0;
      globalThis.Function = new Proxy(Function, { construct() { asked++; throw new EvalError("refused"); } });
      codec(t.int, { jit: false }).encode(1);
      early.deserialize(early.serialize(early.decode(early.encode(1))));
      const before = asked;
      const late = codec(t.string);
      console.log(before, wasCompiled && early.compiled, late.compiled, late.decode(late.encode("a")));`;
    expect(runModule(program, [], { env: {} })).toBe("0 true false a");
  });
});

test("a host that forbids generated code is asked once", () => {
  const program = `
    import { codec, t } from "bytefold";
    let asked = 0;
    globalThis.Function = new Proxy(Function, { construct: (Target, given) => (asked++, new Target(...given)) });
    console.log([t.int, t.string].map((type) => codec(type).compiled).join(), asked);`;
  expect(runModule(program, ["--disallow-code-generation-from-strings"])).toBe("false,false 1");
});

describe("code is generated", () => {
  const Row = t.object({ id: t.int });
  const watchCompiling = () => {
    compileWhen();
    const spy = vi.spyOn(Operation.prototype, "prepare");
    onTestFinished(() => spy.mockRestore());
    return spy;
  };

  test.each(["encode", "serialize"])("for %s only once the type has done enough work", (method) => {
    const prepare = watchCompiling();
    const write = codec(t.object({ rows: [Row] }))[method];
    const rows = { rows: Array(VALUES_WORTH_COMPILING / 10).fill({ id: 1 }) };
    // Each row counts twice: as an item, and by its field.
    const interpreted = [1, 2, 3, 4, 5].map(() => write(rows));
    expect(prepare).not.toHaveBeenCalled();
    expect(write(rows)).toEqual(interpreted[0]);
    expect(prepare).toHaveBeenCalledOnce();
  });

  test('for every format that "auto" may find, when `compiled` is read', () => {
    const inputs = ["json", "msgpack", "yaml"].map((coding) => encode({ id: 1 }, { coding }));
    const made = codec(Row, { coding: "auto" });
    expect(made.compiled).toBe(true);
    const prepare = vi.spyOn(Operation.prototype, "prepare");
    onTestFinished(() => prepare.mockRestore());
    expect(inputs.map(made.decode)).toEqual(Array(3).fill({ id: 1 }));
    expect(prepare).not.toHaveBeenCalled();
  });

  test("at once for a large input", () => {
    const [small, large] = [encode(["small"]), encode(["x".repeat(5e6)])];
    const prepare = watchCompiling();
    const read = codec([t.string]).decode;
    read(small);
    expect(prepare).not.toHaveBeenCalled();
    read(large);
    expect(prepare).toHaveBeenCalledOnce();
  });
});
