// Keyv 6 has a folder of its own, since its adapter cannot be installed beside that of Keyv 5.
export { default as KeyvRedis } from "@keyv/redis";
export { default as Keyv } from "keyv";
