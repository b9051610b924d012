// Padding for formats that give tokens or sentences with offsets, but not the text between them.

/** A limit, so that a corrupt offset cannot create a text of gigabytes. */
export const MAX_PADDING = 10_000_000;

/** Returns `length` spaces. After a sentence, the last one is a line break. */
export function blanks(length: number, followsSentence: boolean): string {
  return length > 0 && followsSentence ? '\n'.padStart(length) : ' '.repeat(length);
}
