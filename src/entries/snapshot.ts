export { load, loadRecords, type SnapshotOptions, save, saveRecords } from "../stores/snapshot/index.js";
