export { type Couch, couch } from "../stores/couchdb/index.js";
