import { builtinTag } from "../../../../formats/tree.js";
import { DefinitionError } from "../../../core/errors/errors.js";
import { isMap } from "../../../core/types/collections.js";
import type { Backend } from "./backend.js";
import { keyvBackend } from "./keyv.js";
import { mapBackend } from "./map.js";
import { mapLikeBackend } from "./map-like.js";
import { memcachedBackend } from "./memcached.js";
import { ioredisBackend } from "./redis/ioredis.js";
import { nodeRedisBackend } from "./redis/node-redis.js";
import { upstashBackend } from "./redis/upstash.js";
import { unstorageBackend } from "./unstorage.js";
import { workersKvBackend } from "./workers-kv.js";

type Members = Record<string, unknown>;

/** Knows a store by what only its kind has. Look-alikes, on which calls would seem to work, are refused by name. */
export function backendFor(given: unknown): Backend {
  const store = Object(given) as Members;
  const has = (...methods: string[]): boolean => methods.every((name) => typeof store[name] === "function");
  if (isMap(given)) return mapBackend(given);
  if (has("then")) throw new DefinitionError("the store is a promise; await it first");
  if (has("execAsPipeline") || (has("exec", "psetex") && "length" in store)) {
    throw new DefinitionError("the store is a Redis pipeline or transaction; pass its client");
  }
  if (has("getBuffer", "psetex")) return ioredisBackend(given as never);
  if (has("psetex", "del", "pipeline")) return upstashBackend(given as never);
  if (has("getWithMetadata", "put", "delete") && !has("set")) return workersKvBackend(given as never);
  if (has("get", "pSetEx")) {
    if (has("withTypeMapping") || has("commandsExecutor")) return nodeRedisBackend(given as never);
    throw new DefinitionError(
      "the store is a node-redis client with callbacks; pass the client on which legacy() was called",
    );
  }
  if (has("get", "set", "add", "replace", "append", "prepend")) return memcachedBackend(given as never);
  if (has("getItem", "setItem", "getMount") && !has("delete")) return unstorageBackend(given as never);
  if (has("wrap", "del") && Array.isArray(store.stores)) {
    throw new DefinitionError(
      "the store is a cache-manager, which hides errors; pass one of its Keyvs, such as stores[0]",
    );
  }
  if (!has("get", "set", "delete") || builtinTag(given) === "WeakMap") {
    throw new DefinitionError(
      "the store must be a client of ioredis, node-redis, Upstash or memcached, a Workers KV, a Keyv, an unstorage, a Map, or have get, set and delete as a Map does",
    );
  }
  // Versions 4 and 5 have their store and serializer in `opts`, and version 6 has neither there.
  const opts = Object(store.opts) as Members;
  const isKeyv =
    has("on", "off", "disconnect") && (opts.store ? "serialize" in opts : store.store && has("getRaw", "setRaw"));
  return isKeyv && !store.capabilities ? keyvBackend(given as never) : mapLikeBackend(given as never);
}
