import { compareSpans, countLeading, type Span } from '../text/span';

/** A word and its trailing spaces. A long run without spaces may break anywhere. */
const WORD = /\S{1,20}[^\S\n]*\n?|[^\S\n]+\n?|\n/gu;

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
