export { type CanonicalOptions, canonical } from "../extras/canonical/canonical.js";
