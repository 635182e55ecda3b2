/** `JSON.parse` has no depth limit. Below this length it is quick whatever the depth, and its result is checked instead. */
const SHORTEST_SCANNED = 1024 * 1024;

/** Whether a long text opens more than `maxDepth` brackets at once, outside its strings. */
export function isLongAndDeep(text: string, maxDepth: number): boolean {
  if (text.length < SHORTEST_SCANNED) return false;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22) {
      for (at++; at < text.length && text.charCodeAt(at) !== 0x22; at++) if (text.charCodeAt(at) === 0x5c) at++;
    } else if ((code | 0x20) === 0x7d) depth--;
    else if ((code | 0x20) === 0x7b && ++depth > maxDepth) return true;
  }
  return false;
}
