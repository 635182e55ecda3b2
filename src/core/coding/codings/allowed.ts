import type { Compression } from "../../../../compression/compression.js";
import { CompressionFault } from "../../../../compression/fault.js";
import { DecodeError } from "../../errors/errors.js";
import { type Coding, type CodingParts, nameOf, partsOf } from "./byte-coding.js";

/** Reads with the first of several compressions of one name that has the dictionary which the data asks for. */
function anyOf([first, ...others]: readonly [Compression, ...Compression[]]): Compression {
  if (others.length === 0) return first;
  const rest = anyOf(others as [Compression]);
  const orRest = (error: unknown): Compression => {
    if (error instanceof CompressionFault && error.code === "corrupt" && error.remedy) return rest;
    throw error;
  };
  const later = async (one: Compression, ...args: Parameters<Compression["decompress"]>): Promise<Uint8Array> =>
    one.decompressAsync ? one.decompressAsync(...args) : one.decompress(...args);
  return {
    name: first.name,
    compress: (...args) => first.compress(...args),
    decompress(...args) {
      try {
        return first.decompress(...args);
      } catch (error) {
        return orRest(error).decompress(...args);
      }
    },
    decompressAsync: (...args) => later(first, ...args).catch((error) => later(orRest(error), ...args)),
  };
}

/** The codings that a sender may choose: those of the `codings` option, or else all. */
export class Allowed {
  readonly listed: readonly CodingParts[] | undefined;
  /** The codings that the options name, which lend their names to the user's own formats and compressions. */
  readonly named: readonly CodingParts[];

  constructor(codings?: readonly Coding[], own?: CodingParts) {
    const all = [...(own ? [own] : []), ...(codings ?? []).map((coding) => partsOf(coding ?? ("" as Coding)))];
    const compressions = [...new Set(all.flatMap(({ compression }) => compression ?? []))];
    this.named = all.map(({ format, compression }) => ({
      format,
      compression:
        compression &&
        anyOf([
          compression,
          ...compressions.filter((other) => other !== compression && other.name === compression.name),
        ]),
    }));
    this.listed = codings && this.named.slice(own ? 1 : 0);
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
