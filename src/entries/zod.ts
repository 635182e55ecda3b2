export { fromZod } from "../zod/from-zod.js";
