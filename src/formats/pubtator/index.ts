import { withLineEnds } from '../asWritten';
import { isNumber, splitCells } from '../columns';
import { firstLines, type WritableFormat } from '../format';
import { extrasOf } from './extras';
import { read, TEXT_LINE } from './read';
import { linesOf } from './write';

/** Offsets count code points in the title, one separator and the abstract. Ends are exclusive. */
export const pubtator: WritableFormat = {
  name: 'pubtator',
  title: 'PubTator',
  extension: '.pubtator',
  detect,
  read,
  write: (document, lose) => `${linesOf(document, lose)}\n`,
  styledAfter: ({ metadata }) => {
    const extras = extrasOf(metadata);
    return withLineEnds(extras.blankLineFirst ? withBlankLineFirst : pubtator, extras);
  },
};

const withBlankLineFirst: WritableFormat = {
  ...pubtator,
  write: (document, lose) => `\n${linesOf(document, lose)}`,
};

/**
 * Whether the head has PubTator text lines. One match is not enough: Markdown tables may contain
 * "|t|".
 */
export function hasPubTatorText(head: string): boolean {
  const lines = firstLines(head);
  const ids = lines.map((line) => TEXT_LINE.exec(line)?.[1].trim());
  const fitting = lines.filter((line, at) => ids[at] !== undefined || line.includes('\t'));
  const isContinued = (id: string, at: number) => lines[at + 1]?.split(/[|\t]/, 1)[0].trim() === id;
  const isDistinctive = (id: string, at: number) =>
    isContinued(id, at) || (!/\s/.test(id) && fitting.length > lines.length / 2);
  return ids.some((id, at) => id !== undefined && isDistinctive(id, at));
}

function detect(head: string): boolean {
  if (hasPubTatorText(head)) {
    return true;
  }
  const lines = firstLines(head);
  // Many systems leave the text out. Their fifth cell is a class, where neleval has a score.
  const mentions = lines.map(splitCells).filter(([, start, end, , className]) => {
    return isNumber(start) && isNumber(end) && /^\p{L}/u.test(className ?? '');
  });
  return mentions.length > lines.length / 2;
}
