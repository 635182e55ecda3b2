import type { Compression } from "../../../compression/compression.js";
import { DecodeError } from "../../errors/errors.js";
import { type Coding, type CodingParts, nameOf, partsOf } from "./byte-coding.js";

/** The codings that a sender may choose: those of the `codings` option, or else all. */
export class Allowed {
  readonly listed: readonly CodingParts[] | undefined;

  constructor(codings?: readonly Coding[]) {
    this.listed = codings?.map((coding) => partsOf(coding ?? ("" as Coding)));
  }

  /** The listed coding of that name, whose parts may be the user's own. Throws for one that is not listed. */
  admit(coding: CodingParts): CodingParts {
    const name = nameOf(coding);
    const admitted = this.listed ? this.listed.find((listed) => nameOf(listed) === name) : coding;
    if (admitted) return admitted;
    throw this.refusal(name);
  }

  /** As `admit`, before the format is known. */
  admitCompression(compression: Compression | undefined): Compression | undefined {
    const admitted = this.withCompression(compression);
    if (admitted) return admitted.compression;
    throw this.refusal(compression?.name ?? "uncompressed");
  }

  withCompression(compression: Compression | undefined): Partial<CodingParts> | undefined {
    return this.listed ? this.listed.find((listed) => listed.compression?.name === compression?.name) : { compression };
  }

  private refusal(name: string): DecodeError {
    const names = this.listed?.map(nameOf).join(", ");
    return new DecodeError(`the input is ${name}, and the allowed codings are ${names}`, { code: "coding" });
  }
}

export const ALL_CODINGS: Allowed = /* @__PURE__ */ new Allowed();
