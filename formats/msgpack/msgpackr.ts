import { isBytes, isPlainObject } from "../tree.js";

// What msgpackr writes beyond the specification, with its default options.

export const MSGPACKR_RECORDS = "these are records of msgpackr, which only it reads; write them with useRecords: false";

/** The one byte of an extension of that type. It goes by shape, so that the other formats need not load `ExtData`. */
function byteOf(tree: unknown, type: number): number | undefined {
  const extension = tree as { type?: unknown; data?: unknown } | null;
  if (typeof tree !== "object" || extension?.type !== type || isPlainObject(tree)) return undefined;
  return isBytes(extension.data) && extension.data.length === 1 ? extension.data[0] : undefined;
}

export const isMsgpackrUndefined = (tree: unknown): boolean => byteOf(tree, 0) === 0;

/** Such an extension stands before a list of keys, and the values follow that. */
export const startsMsgpackrRecord = (tree: unknown): boolean => (byteOf(tree, 0x72) ?? 0) >> 6 === 1;
