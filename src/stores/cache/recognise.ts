import { builtinTag } from "../../../formats/tree.js";
import { DefinitionError } from "../../errors/errors.js";
import { isMap } from "../../types/collections.js";
import type { Backend } from "./backend.js";
import { keyvBackend } from "./keyv.js";
import { mapBackend } from "./map.js";
import { mapLikeBackend } from "./map-like.js";
import { ioredisBackend, nodeRedisBackend } from "./redis.js";

type Members = Record<string, unknown>;

/** Knows a store by what only its kind has. Look-alikes, on which calls would seem to work, are refused by name. */
export function backendFor(given: unknown): Backend {
  const store = Object(given) as Members;
  const has = (...methods: string[]): boolean => methods.every((name) => typeof store[name] === "function");
  if (isMap(given)) return mapBackend(given);
  if (has("then")) throw new DefinitionError("the store is a promise; await it first");
  if (has("execAsPipeline") || (has("exec") && Array.isArray(store._queue))) {
    throw new DefinitionError("the store is a Redis pipeline or transaction; pass its client");
  }
  if (has("getBuffer", "psetex")) return ioredisBackend(given as never);
  if (has("get", "pSetEx")) {
    if (has("withTypeMapping") || has("commandsExecutor")) return nodeRedisBackend(given as never);
    throw new DefinitionError(
      "the store is a node-redis client with callbacks; pass the client on which legacy() was called",
    );
  }
  if (has("wrap", "del") && Array.isArray(store.stores)) {
    throw new DefinitionError(
      "the store is a cache-manager, which hides errors; pass one of its Keyvs, such as stores[0]",
    );
  }
  if (!has("get", "set", "delete") || builtinTag(given) === "WeakMap") {
    throw new DefinitionError(
      "the store must be an ioredis or node-redis client, a Keyv, a Map, or have get, set and delete as a Map does",
    );
  }
  if (has("emit") && (store._store ?? (store.opts as Members | undefined)?.store) && !store.capabilities)
    return keyvBackend(given as never);
  // It hides errors, and from version 6 its `set` takes the time of expiry rather than a duration.
  if (has("emit") && (store.capabilities || store.opts))
    throw new DefinitionError("the store is an adapter for Keyv; pass new Keyv(adapter)");
  return mapLikeBackend(given as never);
}
