// For formats that give tokens or sentences with offsets, but not what stands between them.

/** A damaged offset must not make a text of gigabytes. */
export const MAX_PADDING = 10_000_000;

/** Blanks of this length, of which the last is a line break after a sentence. */
export function blanks(length: number, followsSentence: boolean): string {
  return length > 0 && followsSentence ? '\n'.padStart(length) : ' '.repeat(length);
}
