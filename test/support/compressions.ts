import nodeZlib from "node:zlib";
import { brotli } from "bytefold/brotli";
import { zstd } from "bytefold/zstd";
import * as node from "../../compression/zlib/node.js";
import * as portable from "../../compression/zlib/portable.js";

const DICTIONARY = Buffer.from('{"id":1,"name":"record"}'.repeat(3));

const family = (title, backend) => ["gzip", "zlib", "deflate"].map((name) => [`${name} of ${title}`, backend[name]]);

/** Those with async methods, which also pass on a stream's records one by one. */
export const LIVE_COMPRESSIONS = [
  ...family("node:zlib", node),
  ...family("fflate", portable),
  ["zlib with a dictionary, of node:zlib", node.zlibWithAll([DICTIONARY])],
  ["zlib with a dictionary, of fflate", portable.zlibWithAll([DICTIONARY])],
  ["brotli", brotli],
  ...("zstdCompressSync" in nodeZlib ? [["zstd", zstd]] : []),
];
