export { decodeRecords, encodeRecords, type StreamOptions } from "../records/streams.js";
