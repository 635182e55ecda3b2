import { PAGE } from "../../batches.js";

/** Sends SCAN to one server. */
export type Scan = (cursor: string, pattern: string, count: number) => Promise<[cursor: unknown, keys: unknown[]]>;

/** The keys under a prefix, which is text and no pattern. A client puts its `keyPrefix` before every key, but before no pattern. */
export async function* scanned(servers: Scan[], prefix: string, keyPrefix = ""): AsyncIterable<string[]> {
  const pattern = `${(keyPrefix + prefix).replace(/[*?[\]\\]/g, "\\$&")}*`;
  for (const scan of servers) {
    let cursor = "0";
    do {
      const [next, keys] = await scan(cursor, pattern, PAGE);
      yield keys.map((key) => String(key).slice(keyPrefix.length));
      cursor = String(next);
    } while (cursor !== "0");
  }
}
