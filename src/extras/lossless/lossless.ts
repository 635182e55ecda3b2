import { typeFrom } from "../../core/declare/builder.js";
import type { Extension } from "../../core/features/graphs/untyped.js";
import { checkOptions, OBJECT } from "../../core/types/check-options.js";
import type { Type, TypeLike } from "../../core/types/type.js";
import { Catalog } from "./catalog.js";
import { directWriter } from "./direct.js";
import { Forms } from "./forms.js";
import { losslessBuilder } from "./read.js";
import { losslessWriter } from "./write.js";

/** Options of `lossless`. */
export interface LosslessOptions {
  /** The classes and custom types that values may hold, by the names that are written. No other class is built. */
  readonly types?: { readonly [name: string]: TypeLike };
}

/** A type for any value, which keeps Dates, Maps, Sets, bigints, errors, identity and cycles. `T` is not checked. */
export function lossless<T = unknown>(options: LosslessOptions = {}): Type<T> {
  const { types = {} } = checkOptions(options, { types: OBJECT });
  const catalog = new Catalog(types);
  const extension: Extension = {
    names: Object.keys(types),
    writer: (plan, context) => losslessWriter(new Forms(plan, catalog, context.native), context),
    shortcut: (plan, { native, dialect }, write) =>
      dialect ? directWriter(new Forms(plan, catalog, native), dialect, write) : write,
    builder: (plan, interpreter) => losslessBuilder(plan, catalog, interpreter),
  };
  return typeFrom({ kind: "any", extension, listed: catalog.listed });
}
