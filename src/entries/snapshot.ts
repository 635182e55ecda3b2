export type { SnapshotOptions } from "../stores/snapshot/job.js";
export { type Log, openLog } from "../stores/snapshot/log/index.js";
export { loadRecords, saveRecords } from "../stores/snapshot/records.js";
export { load, loadSync, save, saveSync } from "../stores/snapshot/values.js";
