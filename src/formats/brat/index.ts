import { splitLines } from '../../io/input';
import { withLineEnds } from '../asWritten';
import { firstLines, type WritableFormat } from '../format';
import { isSpanEntry, parseEntry, formatEntry } from './entries';
import { extrasOf } from './extras';
import { mainFilesOf } from './files';
import { read } from './read';
import { folderSettings } from './settings';
import { entriesOf } from './write';

/** Annotations in a.ann, on the text in a.txt. Offsets count code points, and ends are exclusive. */
export const brat: WritableFormat = {
  name: 'brat',
  title: 'brat',
  extension: '.ann',
  endings: ['.ann', '.a1', '.a2'],
  hasTextApart: true,
  detect,
  read,
  mainFilesOf,
  write: (document, lose) => entriesOf(document, lose).map(formatEntry).join(''),
  styledAfter: ({ metadata }) => withLineEnds(brat, extrasOf(metadata)),
  folderSettings,
};

function detect(head: string): boolean {
  const lines = firstLines(head);
  const entries = lines.filter((line) => typeof parseEntry(line) !== 'string');
  // Require a span line: other lines could be rows of any table with ids such as A1.
  return entries.length >= lines.length / 2 && splitLines(head).some(isSpanLine);
}

function isSpanLine(line: string): boolean {
  const entry = parseEntry(line);
  return typeof entry !== 'string' && isSpanEntry(entry);
}
