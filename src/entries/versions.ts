export { type Conversions, type Versions, versions } from "../versions/versions.js";
