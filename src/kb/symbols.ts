/** Whether a label is a symbol, whose case matters: "ALL" and "IL-6" are, "Asthma" is not. */
export function isSymbol(label: string): boolean {
  // Some vocabularies write every name in capitals; a long word is still a word.
  const isShoutedWord = /^\p{Lu}{7,}$/u.test(label);
  return !/\s/.test(label) && !isShoutedWord && /[\p{L}\p{N}]\p{Lu}|^\p{Lu}\P{Ll}*$/u.test(label);
}
