import { compareSpans, countLeading, type Span } from '../text/span';

/** A word and its trailing spaces. A long run without spaces may break anywhere. */
const WORD = /\S{1,20}[^\S\n]*\n?|[^\S\n]+\n?|\n/gu;

/** The page would be slow with the marks of a much longer text. */
const PART_LENGTH = 20_000;

/** Cuts a long text into parts that are shown one at a time, after a blank where there is one near. */
export function partsOf(text: string): Span[] {
  const parts: Span[] = [];
  let start = 0;
  while (text.length - start > 1.5 * PART_LENGTH) {
    const rest = text.slice(start + PART_LENGTH, start + 1.1 * PART_LENGTH);
    const cut = [/\n/, /\s/, /[^\ud800-\udbff]/]
      .map((sign) => rest.search(sign))
      .find((at) => at >= 0);
    const end = start + PART_LENGTH + (cut ?? 0) + 1;
    parts.push({ start, end });
    start = end;
  }
  return [...parts, { start, end: text.length }];
}

/** Wraps a text into lines no wider than `width`. Together the lines cover the whole text. */
export function wrapLines(text: string, width: number, measure: (word: string) => number): Span[] {
  const lines: Span[] = [];
  let start = 0;
  let used = 0;
  const endLine = (end: number) => {
    if (end > start) {
      lines.push({ start, end });
    }
    start = end;
    used = 0;
  };
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const size = measure(word);
    if (used + size > width) {
      endLine(index);
    }
    used += size;
    if (word.endsWith('\n')) {
      endLine(index + word.length);
    }
  }
  endLine(text.length);
  return lines;
}

/** Returns, for each line, the marks that overlap it, clipped to the line. */
export function marksByLine<Mark extends Span>(lines: Span[], marks: Mark[]): Mark[][] {
  const found = lines.map((): Mark[] => []);
  for (const mark of marks) {
    let line = countLeading(lines.length, (index) => lines[index].end <= mark.start);
    for (; line < lines.length && lines[line].start < mark.end; line++) {
      const { start, end } = lines[line];
      found[line].push({
        ...mark,
        start: Math.max(start, mark.start),
        end: Math.min(end, mark.end),
      });
    }
  }
  return found;
}

/** Packs marks into as few rows as possible without overlap, outer marks first. */
export function stack<Mark extends Span>(marks: Mark[]): Mark[][] {
  const rows: Mark[][] = [];
  for (const mark of marks.toSorted(compareSpans)) {
    const free = rows.find((row) => row[row.length - 1].end <= mark.start);
    if (free) {
      free.push(mark);
    } else {
      rows.push([mark]);
    }
  }
  return rows;
}
