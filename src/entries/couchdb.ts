export { type Couch, couch } from "../stores/couchdb.js";
