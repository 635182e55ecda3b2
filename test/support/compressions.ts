import nodeZlib from "node:zlib";
import { brotli } from "bytefold/brotli";
import { zstd } from "bytefold/zstd";
import * as node from "../../compression/zlib/node.js";
import * as portable from "../../compression/zlib/portable.js";

const family = (title, backend) => ["gzip", "zlib", "deflate"].map((name) => [`${name} of ${title}`, backend[name]]);

/** Those with async methods, which also pass on a stream's records one by one. */
export const LIVE_COMPRESSIONS = [
  ...family("node:zlib", node),
  ...family("fflate", portable),
  ["brotli", brotli],
  ...("zstdCompressSync" in nodeZlib ? [["zstd", zstd]] : []),
];
