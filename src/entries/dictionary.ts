export { trainDictionary } from "../extras/dictionary/train.js";
export { zlibWith } from "../extras/dictionary/zlib-with.js";
