export { trainDictionary } from "../dictionary/train.js";
export { zlibWith } from "../dictionary/zlib-with.js";
