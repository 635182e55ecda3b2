import type { Path } from "../../core/errors/errors.js";
import { renderPath } from "../../core/errors/report.js";
import { remembered } from "../../core/support/remembered.js";

/** What a conversion could not keep, in words that a count can follow. */
const WORDS = {
  tag: "YAML tags are dropped",
  cborTag: "CBOR tags are dropped",
  foreignTag: "CBOR tags become YAML tags, under which any scalar is text",
  simple: "undefined becomes null, and other simple values become numbers",
  leadingZero:
    "leading zeros are dropped, though YAML 1.1 reads such a number as octal; pass --yaml-version to settle it",
  digits: "numbers lose digits, which a 64-bit float cannot hold",
  trailingZero: "numbers lose their trailing zeros",
  longInteger: "integers past 64 bits become strings",
  keyType: "keys that are not strings become strings",
  repeatedKey: "keys are repeated, and only the last of each is kept",
  bytes: "bytes become strings in base64",
  timestamp: "timestamps become strings",
  extension: "extensions become maps of their type and data",
} as const;

export type Change = keyof typeof WORDS;

export interface Place {
  readonly record: number | undefined;
  readonly path: Path;
}

/** Counts each kind of change, and remembers where it first happened. */
export class Changes {
  private readonly found = new Map<Change, { count: number; readonly first: Place }>();

  note(change: Change, place: () => Place): void {
    remembered(this.found, change, () => ({ count: 0, first: place() })).count++;
  }

  /** One for each kind, or for that kind alone. */
  lines(only?: Change): string[] {
    return [...this.found]
      .filter(([change]) => change === (only ?? change))
      .map(([change, { count, first }]) => {
        const place = `${renderPath(first.path)}${first.record ? ` of record ${first.record}` : ""}`;
        return `${WORDS[change]} (${count === 1 ? "once," : `${count} times, first`} at ${place})`;
      });
  }
}
