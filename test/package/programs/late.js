// Needs both packages that are loaded late, through two entries, and prints "true" if all is as it should be.
import { ExtData } from "@msgpack/msgpack";
import { DecodeError, decode, encode, t } from "bytefold";
import { loads } from "bytefold/yaml";

function errorOf(text) {
  try {
    loads(text);
  } catch (error) {
    return error;
  }
}

const extension = decode(encode(new ExtData(7, Uint8Array.of(1)), t.any), t.any);
const results = [extension instanceof ExtData, loads("[a: 1]")[0].a === 1, errorOf("[") instanceof DecodeError];
console.log(results.every(Boolean) ? "true" : results.join());
