import { byHead } from "../../compression/chunks.js";
import { copyOf } from "../../formats/bytes/buffer.js";
import { hasMarkAt, utf16Of } from "../../formats/text.js";
import { readDocument } from "./convert/read/document.js";
import { type Input, isBinary } from "./input.js";
import { emptyInput } from "./lookahead.js";

/** Records are read as UTF-8. This gives the way back for a text that starts with `head`: its mark, and a function for each whole record. */
function formOf(head: Uint8Array): { mark: Uint8Array; restore(record: Uint8Array): Uint8Array } {
  const utf16 = utf16Of(head);
  if (!utf16) return { mark: head.subarray(0, hasMarkAt(head, 0) ? 3 : 0), restore: (record) => record };
  return {
    mark: head.subarray(0, (head[0] as number) >= 0xfe ? 2 : 0),
    restore(record) {
      const bytes = Buffer.from(Buffer.from(record).toString(), "utf16le");
      return utf16 === "utf-16be" ? bytes.swap16() : bytes;
    },
  };
}

/** Checks each record, and passes on its bytes and all that stands between. */
export async function* copied(input: Input): AsyncIterable<Uint8Array[]> {
  const { coding, options } = input;
  let form: ReturnType<typeof formOf> | undefined;
  let isStarted = false;
  const payload = byHead(
    input.payload(),
    (head) => head.length >= 3 || isBinary(coding.format),
    (head, chunks) => {
      form = isBinary(coding.format) ? undefined : formOf(copyOf(head.subarray(0, 3)));
      return chunks;
    },
  );
  const asWritten = (bytes: Uint8Array): Uint8Array[] => {
    const mark = form && !isStarted ? [form.mark] : [];
    isStarted = true;
    return [...mark, form?.restore(bytes) ?? bytes];
  };
  const read = (bytes: Uint8Array, record: Uint8Array): Uint8Array[] => {
    readDocument(bytes, coding.format, options, true);
    return asWritten(copyOf(record));
  };
  yield* input.records({ read, readBlank: (bytes) => asWritten(copyOf(bytes)) }, payload);
  if (!isStarted) throw emptyInput();
}
