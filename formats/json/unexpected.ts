import { decodeByHost } from "../bytes/host-text.js";
import { startOfCharacter } from "../bytes/utf8.js";
import { pastedMark } from "../fault.js";
import type { ForeignOptions } from "../format.js";
import type { Problem } from "../problem.js";
import { passOption } from "../problem.js";

/** What is wrong at `pos`, where there is more to say than that `wanted` was expected. */
export function whyUnexpected(
  bytes: Uint8Array,
  pos: number,
  wanted: string,
  { comments }: ForeignOptions,
): Problem | undefined {
  let before = pos - 1;
  while (before >= 0 && (bytes[before] as number) <= 0x20) before--;
  if (pos >= bytes.length)
    return { reason: before < 0 ? "the input is empty" : `the input ends early; expected ${wanted}`, extent: "short" };
  const found = String.fromCharCode(bytes[pos] as number);
  const remedy = comments ? undefined : passOption("comments", true);
  if (found === "/" || found === "#")
    return { reason: "comments are not allowed", remedy: found === "/" ? remedy : undefined };
  if (found === "'") return { reason: "strings take double quotes, not single quotes" };
  if ((found === "]" || found === "}") && bytes[before] === 0x2c)
    return { reason: "a trailing comma is not allowed", remedy };
  // Of a template's two braces, the first has passed for the start of a map.
  const from = found === "{" && pos > 0 ? pos - 1 : pos;
  const reason = pastedMark(decodeByHost(bytes.subarray(from, startOfCharacter(bytes, pos + 3))) ?? "");
  return reason ? { reason } : undefined;
}
