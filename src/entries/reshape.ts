export { type Mapper, mapper, nested, rest } from "../reshape/mapper.js";
export { call, compute, constant, from } from "../reshape/picks.js";
export type { View } from "../reshape/query-types.js";
export { select, view } from "../reshape/select.js";
