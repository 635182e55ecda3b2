import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { connect } from "amqplib";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, run } from "../support/helpers.js";
import { serverUrl } from "./servers.js";

const PROGRAM = "test/services/programs/shop.js";
const PATIENCE = { timeout: 30_000, interval: 20 };
/** So many events, and cached entries, must have gone each way before the deploy goes on. */
const ENOUGH = 20;

/** What a release should make of the customer or event with this id, whichever release wrote it. */
function expected({ kind, release, value: { id, writer } }) {
  const n = Number(id - 2n ** 63n);
  const stamp = { id, at: new Date(n), writer };
  const names = release === "old" ? { name: `Ada${n} L${n}` } : { first: `Ada${n}`, last: `L${n}` };
  if (kind === "cached") return { ...stamp, ...names };
  if (writer !== "old" && n % 3 === 0) return { type: "refunded", ...stamp };
  return { type: "ordered", ...stamp, customer: { ...stamp, ...names }, [release === "old" ? "total" : "cents"]: n };
}

test("a type changes in two deploys and is rolled back, and nothing is lost or misread", async () => {
  serverUrl("REDIS_URL");
  run(process.execPath, ["scripts/run.js", "--build-only", PROGRAM]);
  const connection = await connect(serverUrl("AMQP_URL"));
  onTestFinished(() => connection.close());
  const channel = await connection.createChannel();
  const { queue: deadLetters } = await channel.assertQueue("", { exclusive: true });
  const { queue } = await channel.assertQueue(`shop-${process.pid}`, {
    expires: 60_000,
    deadLetterExchange: "",
    deadLetterRoutingKey: deadLetters,
  });

  const reports = [];
  const ofKind = (kind, from = 0) => reports.slice(from).filter((report) => report.kind === kind);
  let started = 0;
  function start(release) {
    const child = fork(join(ROOT, "build", PROGRAM), [release, queue, String(++started * 1e6)], {
      serialization: "advanced",
      execArgv: [],
    });
    onTestFinished(() => child.kill());
    child.on("message", (report) => (report.kind === "stopped" ? child.disconnect() : reports.push(report)));
    const exit = once(child, "exit");
    const stop = async () => {
      child.send("stop");
      expect(await exit).toEqual([0, null]);
    };
    return { release, stop, stopSending: () => child.send("stop sending") };
  }

  /** Waits until each of two releases has read events and cached entries of the other. */
  async function traffic(one, other) {
    const from = reports.length;
    const count = (kind, writer, reader) =>
      ofKind(kind, from).filter(({ release, value }) => release === reader && value?.writer === writer).length;
    const counts = () => ["handled", "cached"].flatMap((kind) => [count(kind, one, other), count(kind, other, one)]);
    await expect.poll(() => Math.min(...counts()), PATIENCE).toBeGreaterThanOrEqual(ENOUGH);
  }

  const running = [start("old"), start("old")];
  await traffic("old", "old");
  for (const release of ["writes old", "writes new", "writes old"]) {
    for (let replaced = 0; replaced < 2; replaced++) {
      const leaving = running.shift();
      running.push(start(release));
      await traffic(leaving.release, release);
      await leaving.stop();
    }
  }
  await traffic("writes old", "writes old");
  for (const { stopSending } of running) stopSending();
  await expect.poll(() => ofKind("sent all").length, PATIENCE).toBe(started);
  await expect.poll(() => ofKind("handled").length, PATIENCE).toBe(ofKind("sent").length);
  for (const { stop } of running) await stop();

  const sent = ofKind("sent").map(({ value }) => value);
  const handled = ofKind("handled").map(({ value }) => value.id);
  expect(handled.sort()).toEqual(sent.sort());
  expect((await channel.checkQueue(deadLetters)).messageCount).toBe(0);
  expect(ofKind("cached").filter(({ value }) => value === undefined)).toEqual([]);
  for (const report of [...ofKind("handled"), ...ofKind("cached")]) expect(report.value).toEqual(expected(report));
  expect(new Set(ofKind("passed on").map(({ release, value }) => `${release}: ${value.raw.type}`))).toEqual(
    new Set(["old: refunded"]),
  );
});
