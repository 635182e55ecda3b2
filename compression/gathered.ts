import { concat } from "./concat.js";
import { inflatesTooFar } from "./fault.js";

/** Gathers inflated parts, within a bound on all of them. */
export class Gathered {
  private readonly parts: Uint8Array[] = [];
  private size = 0;

  constructor(private readonly maxBytes: number) {}

  add(part: Uint8Array): void {
    this.size += part.length;
    if (this.size > this.maxBytes) throw inflatesTooFar(this.maxBytes);
    this.parts.push(part);
  }

  whole(): Uint8Array {
    return concat(this.parts);
  }
}
