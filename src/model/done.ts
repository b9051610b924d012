// "Done with this text": a person's word that every mention in a text is marked.
import { digestOf } from '../util/digest';
import { compareText } from '../util/strings';

const CHECKSUM_DIGITS = 16;

/** It holds only while the text has this checksum, so any edit reopens the text. */
export interface DoneMark {
  author?: string;
  checksum: string;
}

/** A change to a text's marks. Swapping the two lists undoes it. */
export interface DoneChange {
  removed: readonly DoneMark[];
  added: readonly DoneMark[];
}

/** Line endings do not count, so that Windows and Linux checkouts agree. */
export function checksumOfText(text: string): string {
  return digestOf(text.replace(/\r\n?/g, '\n'), CHECKSUM_DIGITS);
}

function keyOf({ author = '', checksum }: DoneMark): string {
  return `${author}\n${checksum}`;
}

/** Applies a change. The result is sorted, and has each mark once. */
export function withDoneChange(
  marks: readonly DoneMark[],
  { removed, added }: DoneChange,
): DoneMark[] {
  const byKey = new Map(marks.map((mark) => [keyOf(mark), mark]));
  removed.forEach((mark) => byKey.delete(keyOf(mark)));
  added.forEach((mark) => byKey.set(keyOf(mark), mark));
  return [...byKey].sort(([a], [b]) => compareText(a, b)).map(([, mark]) => mark);
}

/** The change that turns one list of marks into another. Undefined if they are equal. */
export function doneChangeBetween(
  before: readonly DoneMark[],
  after: readonly DoneMark[],
): DoneChange | undefined {
  const removed = withDoneChange(before, { removed: after, added: [] });
  const added = withDoneChange(after, { removed: before, added: [] });
  return removed.length + added.length > 0 ? { removed, added } : undefined;
}

/** The authors whose marks hold for a text with this checksum. A mark without an author gives ''. */
export function finishersOf(marks: readonly DoneMark[], checksum: string): string[] {
  return marks.filter((mark) => mark.checksum === checksum).map(({ author = '' }) => author);
}
