import type { Bookmark, Run } from "../../interpret/run.js";
import { remembered } from "../../support/remembered.js";

/** Work that waits for its turn, and the place that it is about. */
export interface Postponed {
  readonly bookmark: Bookmark;
  readonly work: () => void;
}

/** What writing and reading one graph both keep. */
export class GraphState {
  protected readonly checks: Postponed[] = [];
  private readonly tables = new Map<object, Map<unknown, unknown>>();

  constructor(protected readonly run: Run) {}

  /** What one type, conversion or check has made of each object so far. */
  tableOf<T>(owner: object): Map<unknown, T> {
    return remembered(this.tables, owner, () => new Map()) as Map<unknown, T>;
  }

  /** Empties the list, to which the work may add. */
  protected catchUp(list: Postponed[]): void {
    while (list.length > 0) {
      for (const { bookmark, work } of list.splice(0)) {
        this.run.resume(bookmark);
        work();
      }
    }
  }
}
