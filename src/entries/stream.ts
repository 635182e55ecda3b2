export { decodeRecords, encodeRecords, type StreamOptions } from "../stores/records/streams.js";
