import { inflatesTooFar } from "./fault.js";

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0] as Uint8Array;
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Gathers parts, within a bound on all of them. */
export class Gathered {
  readonly parts: Uint8Array[] = [];
  private size = 0;

  constructor(
    private readonly maxBytes: number,
    private readonly fault: (maxBytes: number) => unknown = inflatesTooFar,
  ) {}

  add(part: Uint8Array): void {
    this.size += part.length;
    if (this.size > this.maxBytes) throw this.fault(this.maxBytes);
    this.parts.push(part);
  }

  whole(): Uint8Array {
    return concat(this.parts);
  }
}
