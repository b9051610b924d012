/** Several words of up to three characters each, without lower-case letters. */
const SHORT_WORDS = /^[^\p{Ll}\s]{1,3}(?:\s+[^\p{Ll}\s]{1,3})+$/u;

/** Whether a label is a symbol, whose case matters: "ALL", "IL-6" and "Hg" are, "Asthma" is not. */
export function isSymbol(label: string): boolean {
  if (/\s/.test(label)) {
    return SHORT_WORDS.test(label) && /\p{Lu}/u.test(label);
  }
  // Some vocabularies write names in capitals, so a long all-caps word is not a symbol.
  const isWordInCapitals = /\p{Lu}{7}/u.test(label) && !/[\p{Ll}\p{N}]/u.test(label);
  return !isWordInCapitals && /[\p{L}\p{N}]\p{Lu}|^\p{Lu}(\P{Ll}*|\p{Ll})$/u.test(label);
}

/**
 * What a name says about whether its source writes everything in capitals, so that "GOUT" is a word
 * there. The votes of a source add up to more than 0 if over 90% of its phrases are in capitals.
 */
export function capitalsVote(name: string): number {
  if (!/\p{L}{4} \p{L}/u.test(name)) {
    return 0;
  }
  return /\p{Ll}/u.test(name) ? -9 : 1;
}
