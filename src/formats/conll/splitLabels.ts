// In a space-separated file, "B-Place name" may be a two-word class, or a class and a link.
import type { Input } from '../../io/input';
import { mayBeCode, repeatMentions } from '../linkFields';
import { meansNoConcept } from '../links';
import type { IobColumns } from './iobColumns';
import { holdsForMost, splitAtBlanks, type Token } from './layout';
import { parseTag } from './tags';

type Row = string[];

const WORD = /^[\p{L}\p{M}&/()'.-]+$/u;

/**
 * Returns a function that rejoins multi-word labels. The first rows with cells after the tag decide
 * for the whole file.
 */
export function labelJoiner(columns: IobColumns, sample: string[]) {
  const { tag } = columns;
  const rows = sample.map(splitAtBlanks);
  const isCertain = isLabelStudio(rows, columns);
  let areSplit = isCertain || continueLabels(rows, columns);
  return (tokens: Token[], input: Input): Token[] => {
    areSplit ??= continueLabels(
      tokens.map(({ cells }) => cells),
      columns,
    );
    const first = areSplit ? tokens.find(({ cells }) => cells.length > tag + 1) : undefined;
    if (!first) {
      return tokens;
    }
    if (!isCertain) {
      input.warnOnce(
        first.line,
        'the words after a tag are read as part of its class, not as links',
      );
    }
    return tokens.map((token) => {
      const cells = [...token.cells.slice(0, tag), token.cells.slice(tag).join(' ')];
      return { ...token, cells };
    });
  };
}

/** Label Studio's export has the columns of CoNLL-2003, two of them empty, and never a link. */
function isLabelStudio(rows: Row[], { tag }: IobColumns): boolean {
  return tag === 3 && holdsForMost(rows, (row) => row[1] === '-X-' && row[2] === '_');
}

/** Whether the cells after the tags continue the labels. Undefined if no row has such cells. */
function continueLabels(rows: Row[], { word, tag }: IobColumns): boolean | undefined {
  const isOutside = (row: Row) => parseTag(row[tag])?.position === 'outside';
  const longer = rows.filter((row) => row.length > tag + 1);
  if (longer.length === 0) {
    return undefined;
  }
  // A real extra column is filled outside mentions too, or holds more than plain words.
  if (!holdsForMost(rows.filter(isOutside), (row) => row.length === tag + 1)) {
    return false;
  }
  const firsts = longer.filter((row) => !/^[IMEL]/i.test(row[tag]));
  const pairs = (firsts.length > 0 ? firsts : longer).map((row): [string, string] => {
    return [row[word], row[tag + 1]];
  });
  const rests = longer.map((row) => row.slice(tag + 1));
  return !longer.some(isOutside) && rests.every(areWords) && !areTitles(pairs);
}

/**
 * Whether the cells could end a label such as "Place name", "Type 2 diabetes" or "Vitamin B12
 * level".
 */
function areWords(cells: string[]): boolean {
  return WORD.test(cells.at(-1) ?? '') && !meansNoConcept(cells[0]) && !isLongCode(cells[0]);
}

function isLongCode(cell: string): boolean {
  return cell.length > 3 && mayBeCode(cell);
}

/**
 * Whether the cells look like page titles, which are capitalised and often start like the mention.
 */
function areTitles(pairs: [string, string][]): boolean {
  const areCapitalised = pairs.every(([, rest]) => !/^\p{Ll}/u.test(rest));
  return areCapitalised ? pairs.some((pair) => repeatMentions([pair])) : repeatMentions(pairs);
}
