export { type Cache, type CacheOptions, cache } from "../stores/cache/index.js";
