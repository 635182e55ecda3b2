/** A small seeded generator of whole numbers below a bound. */
export function randomFrom(seed) {
  let state = seed | 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

const TEXT_PIECES = [
  '"',
  "\\",
  "\\u",
  "\\ud800",
  "{",
  "}",
  "[",
  "]",
  ",",
  ":",
  ": ",
  " ",
  "\n",
  "\r\n",
  "\t",
  "- ",
  "-",
  ".",
  "e",
  "E+",
  "0",
  "99999999999999999999",
  "1e999",
  "null",
  "true",
  "NaN",
  '"$v":2,',
  '"__proto__":',
  "&a ",
  "*a",
  "<<: ",
  "!!binary ",
  "!!int ",
  "? ",
  "|",
  "#",
  "---\n",
  "yes",
  "\ufeff",
  "é",
];
const BYTE_PIECES = [
  "00",
  "80",
  "81",
  "90",
  "91",
  "a0",
  "a1",
  "c0",
  "c1",
  "c3",
  "c400",
  "c70cff",
  "ca",
  "cb",
  "cf",
  "d3",
  "d4",
  "d6ff",
  "d7ff",
  "d900",
  "dbffffffff",
  "dc0001",
  "ddffffffff",
  "de0001",
  "eda080",
  "ff",
  "a22476",
];
const PIECES = [
  ...TEXT_PIECES.map((text) => Buffer.from(text)),
  ...BYTE_PIECES.map((text) => Buffer.from(text, "hex")),
];

function mutateOnce(bytes, random) {
  const at = random(bytes.length + 1);
  const replace = (count, piece) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(piece), bytes.subarray(at + count)]);
  const from = random(bytes.length + 1);
  switch (random(7)) {
    case 0:
      return replace(1, [bytes[at] ^ (1 << random(8))]);
    case 1:
      return replace(1, [bytes[at] + random(3) - 1]);
    case 2:
      return replace(1, [random(256)]);
    case 3:
      return replace(1 + random(random(8) === 0 ? bytes.length + 1 : 4), []);
    case 4:
      return replace(0, bytes.subarray(from, from + random(24)));
    default:
      return replace(random(2), PIECES[random(PIECES.length)]);
  }
}

export function mutate(bytes, random) {
  const mutated = mutateOnce(bytes, random);
  return random(3) === 0 ? mutate(mutated, random) : mutated;
}
