import { firstRecords } from '../common/jsonHead';
import { firstLines, type WritableFormat } from '../format';
import { read } from './read';
import { write } from './write';

export { elevantArticleOf, elevantLabelOf } from './schema';

// One article a line. Offsets count code points, and ends are exclusive.

/** Writes a benchmark. Reads a benchmark, or the predictions if the file has any. */
export const elevant: WritableFormat = {
  name: 'elevant',
  title: 'ELEVANT benchmark',
  extension: '.benchmark.jsonl',
  detect,
  read: (input) => read(input, /linked_articles\.jsonl/i.test(input.name)),
  write: (document, lose) => write(document, lose, 'labels'),
};

/** A system's `linked_articles`. Those files repeat the gold's labels, which are not read. */
export const elevantLinked: WritableFormat = {
  name: 'elevant-linked',
  title: 'ELEVANT linked articles',
  extension: '.linked_articles.jsonl',
  detect: () => false,
  read: (input) => read(input, true),
  write: (document, lose) => write(document, lose, 'entity_mentions'),
};

const DISTINCTIVE_KEY = /"(evaluation_span|entity_mentions)"\s*:|"span"\s*:\s*\[/;
const OPENING = /^\s*\{\s*"id"\s*:\s*\d+\s*,\s*"title"\s*:[^{[]*?,\s*"text"\s*:/;

function detect(head: string): boolean {
  if (/^\s*\[/.test(head)) {
    return firstRecords(head).some(
      (each) => 'evaluation_span' in each || 'entity_mentions' in each,
    );
  }
  const lines = firstLines(head).filter((line) => /^\s*\{/.test(line));
  if (lines.length === 0 || /"referent-/.test(lines[0])) {
    return false;
  }
  const isArticle = (line: string) =>
    DISTINCTIVE_KEY.test(line) && /"(evaluation_span|entity_mentions|entity_id)"\s*:/.test(line);
  // A long text can push the distinctive keys beyond the head of the file.
  const isCut = lines.length === 1 && !/\}\s*$/.test(head);
  return lines.some(isArticle) || (isCut && OPENING.test(lines[0]));
}
