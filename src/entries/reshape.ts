export { type Mapper, mapper, nested, rest } from "../extras/reshape/mapper.js";
export { call, compute, constant, from } from "../extras/reshape/picks.js";
export type { View } from "../extras/reshape/query-types.js";
export { select, view } from "../extras/reshape/select.js";
