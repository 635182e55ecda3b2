import { WeakTrie } from "../../core/support/weak-trie.js";

/** Answers to whether one part reads another. A question that comes up within itself is taken to be answered with yes. */
export class Verdicts {
  private readonly answers = new WeakTrie<boolean>();
  private readonly granted: WeakTrie<boolean>[] = [];

  of(written: object, read: object, question: string, decide: () => boolean): boolean {
    const answer = this.answers.at([written, read, question]);
    if (answer.value !== undefined) return answer.value;
    answer.value = true;
    const start = this.granted.push(answer) - 1;
    if (decide()) return true;
    // What has been granted since may rest on this one.
    for (const other of this.granted.splice(start)) other.value = undefined;
    answer.value = false;
    return false;
  }
}
