import type { Naming } from "../types/options.js";

/** Between words: a separator, a step up to a capital, or the last capital of an acronym. */
const WORD_BREAK = /[\s_-]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;

export function wireName(name: string, naming: Naming): string {
  if (typeof naming === "function") return naming(name);
  if (naming === "keep") return name;
  // Outer underscores carry meaning, as in `_id`.
  const [, before = "", core = "", after = ""] = /^(_*)(.*?)(_*)$/s.exec(name) ?? [];
  const words = core.split(WORD_BREAK);
  const joined =
    naming === "camelCase"
      ? words.map((word, index) => (index === 0 ? word.toLowerCase() : capitalise(word))).join("")
      : words.join(naming === "snake_case" ? "_" : "-").toLowerCase();
  return before + joined + after;
}

function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
