export { fromZod } from "../extras/zod/from-zod.js";
