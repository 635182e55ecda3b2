const { field, loads, serializable, t } = require("bytefold/json");

// As experimental decorators are applied.
class Stamp {}
field(t.date)(Stamp.prototype, "at");
serializable()(Stamp);

module.exports = { Stamp, loads };
