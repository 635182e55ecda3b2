import type { Path } from "../../core/errors/errors.js";
import { remembered } from "../../core/support/remembered.js";
import type { Comparison } from "./comparison.js";
import type { Core } from "./shape.js";

const identityOf = (core: Core): number | undefined => ("identity" in core ? core.identity : undefined);

/** Follows the places that may hold references, and the marks of lossless values. */
export class Graphs {
  /** The one type that reads the objects of each of the writer's. */
  private readonly readers = new Map<number, number>();
  private readonly compared = new Map<Core, Set<Core>>();

  constructor(private readonly comparison: Comparison) {}

  /** Says whether the two are still worth comparing as plain parts. */
  compare(written: Core, read: Core, path: Path): boolean {
    const { comparison } = this;
    const [from, to] = [identityOf(written), identityOf(read)];
    if (from === undefined) {
      const hasAnyKeys =
        written.kind === "any" || written.kind === "record" || (written.kind === "object" && written.hasRest);
      if (hasAnyKeys && to !== undefined)
        comparison.report(
          path,
          'a key such as "$id" may be written as data, and the reader would take it for a reference',
          "store the shared form apart",
        );
      return true;
    }
    if (written.kind === "any" && written.lossless) this.marks(written, read, path);
    else if (to === undefined)
      comparison.report(path, "a reference may be written, and the reader is not shared", "keep the option shared");
    else {
      const isSplit = read.kind !== "any" && remembered(this.readers, from, () => to) !== to;
      if (isSplit)
        comparison.report(
          path,
          "one object may stand here and in a place that reads it as another type",
          "give both places one type",
        );
      return true;
    }
    return false;
  }

  private marks(written: Core & { kind: "any" }, read: Core, path: Path): void {
    const { comparison } = this;
    const known = read.kind === "any" ? read.lossless : undefined;
    const done = remembered(this.compared, written, () => new Set<Core>());
    if (!known)
      comparison.report(path, "a lossless value is written, and the reader knows none of its marks", "keep the type");
    if (!known || done.has(read)) return;
    done.add(read);
    for (const [name, part] of Object.entries(written.lossless ?? {})) {
      const other = Object.hasOwn(known, name) ? known[name] : undefined;
      if (part && other) comparison.parts(part, other, [...path, name]);
      else if (part !== other)
        comparison.report(
          [...path, name],
          "the reader does not list this type as the writer does",
          'keep it in the option "types"',
        );
    }
  }
}
