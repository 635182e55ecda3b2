/** Names the method with which a class writes its own tree. */
export const toTree: unique symbol = Symbol.for("bytefold.toTree");

/** Names the static method with which a class reads its own tree. */
export const fromTree: unique symbol = Symbol.for("bytefold.fromTree");
