/** "1 concept", "11,915 concepts". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? singular : plural}`;
}

/** "7 of 10,000". */
export function partOf(part: number, whole: number): string {
  return `${part.toLocaleString('en')} of ${whole.toLocaleString('en')}`;
}

/** Text on one line and no longer than `limit`, for messages and lists. */
export function shorten(text: string, limit = 60): string {
  // Only the start is looked at, as the text may be a whole document.
  const start =
    text.length > 10 * limit ? new RegExp(`^(?:\\s*\\S){0,${limit + 1}}`, 'u').exec(text) : null;
  const characters = Array.from(collapseSpace(start?.[0] ?? text));
  if (characters.length <= limit) {
    return characters.join('');
  }
  return `${characters.slice(0, limit - 1).join('')}…`;
}

export function collapseSpace(text: string): string {
  // A lone space, the usual gap, is left where it is.
  return text.replace(/\s{2,}|[^\S ]/g, ' ').trim();
}

/** Orders by code unit, so that files sort alike in every locale. */
export function compareText(a: string, b: string): number {
  if (a === b) {
    return 0;
  }
  return a < b ? -1 : 1;
}

/**
 * `text.charCodeAt(index)` for inner loops. V8 has many kinds of strings, and at a place that has
 * seen more than four it looks the method up anew for every character.
 */
export function unitAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}

export function codePointsIn(text: string): number {
  return Array.from(text).length;
}

/**
 * Whether offsets mean the same words in both texts. The kind of white space may differ, since
 * formats disagree on what follows a title.
 */
export function isSameText(a: string, b: string): boolean {
  return a === b || a.replace(/\s/g, ' ').trimEnd() === b.replace(/\s/g, ' ').trimEnd();
}
