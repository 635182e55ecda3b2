import { remembered } from "../../core/support/remembered.js";

type Answers = Map<string, boolean>;

/** Answers to whether one part reads another. A question that comes up within itself is taken to be answered with yes. */
export class Verdicts {
  private readonly answers = new Map<object, Map<object, Answers>>();
  private readonly granted: [Answers, string][] = [];

  of(written: object, read: object, question: string, decide: () => boolean): boolean {
    const byReader = remembered(this.answers, written, () => new Map<object, Answers>());
    const answers = remembered(byReader, read, (): Answers => new Map());
    const known = answers.get(question);
    if (known !== undefined) return known;
    const start = this.granted.push([answers.set(question, true), question]) - 1;
    if (decide()) return true;
    // What has been granted since may rest on this one.
    for (const [others, key] of this.granted.splice(start)) others.delete(key);
    answers.set(question, false);
    return false;
  }
}
