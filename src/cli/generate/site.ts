import type { ts as Compiler } from "ts-morph";
import type { Compiled } from "./compiler.js";
import { placeOf } from "./compiler.js";
import type { Expression, Union } from "./expression.js";
import type { Names } from "./names.js";

/** Where a type is met. */
export interface Site {
  /** The way to it from an exported type, for errors. */
  readonly path: string;
  readonly declaration: Compiler.Node | undefined;
  /** How it is written there, if that is known. */
  readonly node?: Compiler.TypeNode | undefined;
  /** How the generated file can name it. A shape may get a shorter name later, so this is asked when printing. */
  readonly text: () => string;
  readonly hint: string;
  readonly depth: number;
  /** Whether it is a field of a `Partial`, which must fill in nothing. */
  readonly isOfPatch?: boolean;
}

/** A type that has no wire form. */
export class NoWireForm extends Error {
  constructor({ declaration, path }: Site, reason: string) {
    super(`${placeOf(declaration)}${path}: ${reason}`);
  }
}

export const pascal = (name: string): string =>
  name.replace(/(?:^|[^\p{L}\d]+)(.?)/gu, (_, first: string) => first.toUpperCase());

/** The site of a part of the type at `site`. */
export function within(site: Site, step: string, text: (outer: string) => string, more: Partial<Site> = {}): Site {
  return {
    ...site,
    node: undefined,
    isOfPatch: false,
    path: site.path + step,
    text: () => text(site.text()),
    depth: site.depth + 1,
    ...more,
  };
}

/** What reads one kind of type needs of the whole. */
export interface Reader {
  readonly compiled: Compiled;
  readonly names: Names;
  /** The expression for a type, with its null, its absence and what its docs say. */
  read(type: Compiler.Type, site: Site, documented?: Compiler.Node): Expression;
  /** Notes a problem and goes on, so that all are reported at once. */
  attempt(read: () => Expression): Expression;
  /** The unions that have been read. */
  readonly unions: Union[];
}
