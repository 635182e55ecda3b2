import type { Chunks } from "../../../compression/chunks.js";
import { json } from "../../../formats/json/index.js";
import { yaml } from "../../../formats/yaml/index.js";
import { type CodingParts, nameOf } from "../../core/coding/codings/byte-coding.js";
import { Changes } from "../convert/changes.js";
import { Transcoder } from "../convert/transcode.js";
import type { Wrapping } from "../entry.js";
import { labelOf, withInput } from "../input.js";
import { emptyInput, lookAhead } from "../lookahead.js";
import type { Settings } from "../settings.js";
import { complain, print } from "../terminal.js";

function summaryOf({ kind, size, expiresAt }: Wrapping, coding: CodingParts, plainSize: number): string {
  const sizes = `${size} bytes${coding.compression ? `, ${plainSize} inflated` : ""}`;
  const time = expiresAt?.toJSON();
  const expiry = time ? `, ${Number(expiresAt) > Date.now() ? "expires" : "expired"} at ${time}` : "";
  return `${kind}: ${nameOf(coding)}, ${sizes}${expiry}`;
}

/** YAML is easy to read, holds bytes and NaN, and our writer escapes every control character. */
export function show([file = "-"]: readonly string[], settings: Settings): Promise<void> {
  return withInput(file, settings, "content", async (input) => {
    const { coding, source } = input;
    let plainSize = 0;
    async function* counted(): Chunks {
      for await (const chunk of input.payload()) {
        plainSize += chunk.length;
        yield chunk;
      }
    }
    const ahead = await lookAhead(input.documents(yaml, counted()));
    if (!ahead.first && !coding.isLines) throw emptyInput();
    const isSingle = !coding.isLines && !(await ahead.hasSecond(source.isSlow));
    await print(`# ${labelOf(coding, coding.format === json && !isSingle)}\n`);
    const target = { from: coding.format, to: yaml, changes: new Changes() };
    let count = 0;
    for await (const document of ahead.all) {
      const isRecord = ++count > 1 || !isSingle;
      if (isRecord) await print("---\n");
      for (const piece of new Transcoder(document, isRecord ? count : undefined, target).whole()) await print(piece);
    }
    if (input.wrapping) complain([summaryOf(input.wrapping, coding, plainSize)]);
    // The other changes show the same data in YAML's terms.
    complain(target.changes.lines("repeatedKey").map((line) => `warning: ${source.name}: ${line}`));
  });
}
