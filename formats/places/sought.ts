export type Path = readonly (string | number)[];

/** A value whose place is wanted, with the parts of it whose places are wanted too. */
export class Sought {
  /** Its offset in the text, once it has been found. */
  private at: number | undefined = undefined;
  private readonly parts = new Map<string, Sought>();

  part(step: string | number): Sought | undefined {
    return this.parts.get(String(step));
  }

  add(path: Path): void {
    let sought: Sought = this;
    for (const step of path) {
      const part = sought.part(step) ?? new Sought();
      sought.parts.set(String(step), part);
      sought = part;
    }
  }

  standsAt(offset: number | undefined): void {
    // Where JSON repeats a key, the last one counts.
    if (this.at !== undefined) for (const part of this.parts.values()) part.standsAt(undefined);
    this.at = offset;
  }

  /** The offset of the value at a path, or else of the nearest one around it that the text has. */
  offsetOf(path: Path): number {
    let sought: Sought | undefined = this;
    let offset = this.at ?? 0;
    for (const step of path) {
      sought = sought?.part(step);
      offset = sought?.at ?? offset;
    }
    return offset;
  }
}
