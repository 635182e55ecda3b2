export type { CacheEvent } from "../stores/cache/events.js";
export { cache } from "../stores/cache/index.js";
export type { BulkCache, Cache } from "../stores/cache/methods.js";
export type { CacheOptions } from "../stores/cache/options.js";
