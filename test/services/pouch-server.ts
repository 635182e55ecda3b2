import { once } from "node:events";
import { createRequire } from "node:module";
import { afterAll, beforeAll } from "vitest";

const require = createRequire(import.meta.url);

/** Serves CouchDB's protocol on loopback for one test file, with a database named "people". */
export function pouchServer() {
  const started = {};
  let server;
  beforeAll(async () => {
    const PouchDB = require("pouchdb-core").plugin(require("pouchdb-adapter-memory")).defaults({ adapter: "memory" });
    server = require("express-pouchdb")(PouchDB, { mode: "minimumForPouchDB" }).listen(0, "127.0.0.1");
    await once(server, "listening");
    started.url = `http://127.0.0.1:${server.address().port}`;
    started.nano = require("nano")({ url: started.url, requestDefaults: { proxy: false } });
    await started.nano.db.create("people");
  });
  afterAll(() => {
    server.closeAllConnections();
    server.close();
  });
  return started;
}
