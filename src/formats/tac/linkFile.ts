// The tab file of TAC 2009 to 2014: a query id, a link, and by year a type, a score and flags.
import { addTo } from '../../util/collections';
import type { Input } from '../../io/input';
import { isNumber } from '../columns';
import { firstLines } from '../format';
import { unquotedCells } from '../mentionTable/cells';
import { parseScore, type Answer } from './answers';

const ENTITY_TYPE = /^(PER|ORG|GPE|LOC|FAC|UKN)$/;
/** Matches a genre or a yes or no, but not an invalid score such as "nan". */
const FLAG = /^(?!(nan|inf|infinity)$)[a-z_]+$/i;
const NUMBER_START = /^[+-]?[\d.]/;
const TAC_ID = /^(E\d{7}|NIL\d*)$/;

/**
 * Requires TAC ids in the second column, because cluster tables and knowledge bases look similar.
 */
export function isLinkFile(head: string): boolean {
  const rows = firstLines(head, 100).map(cellsOf);
  const links = rows.filter((row) => !isHeader(row));
  const fits = ([query, id = '', third]: string[]) =>
    /^\S+\d$/.test(query) &&
    (ENTITY_TYPE.test(third) || (TAC_ID.test(id) && (third === undefined || isNumber(third))));
  return (
    links.some(([, id]) => TAC_ID.test(id)) &&
    fits(links[0]) &&
    links.filter(fits).length > links.length / 2
  );
}

/** The earliest years allowed spaces between cells. */
function cellsOf(line: string): string[] {
  return line.includes('\t') ? unquotedCells(line) : line.trim().split(/ +/);
}

function isHeader([first]: string[]): boolean {
  return /^query[ _]?id$/i.test(first);
}

/** Returns the answers by query id. */
export async function readLinkFile(
  input: Input,
  queryIds: ReadonlySet<string>,
): Promise<Map<string, Answer[]>> {
  const answers = new Map<string, Answer[]>();
  for await (const { text, number } of input.lines()) {
    const row = cellsOf(text);
    if (text.trim() === '' || isHeader(row)) {
      continue;
    }
    const answer = readAnswer(row);
    if (typeof answer === 'string') {
      input.skip(number, answer);
    } else if (queryIds.has(row[0])) {
      addTo(answers, row[0], answer);
    } else {
      input.skip(number, `there is no query "${row[0]}" in the XML file`);
    }
  }
  return answers;
}

/**
 * Parses a line into an answer, or returns an error message. Gold files have flags in place of a
 * score.
 */
function readAnswer([, id, ...cells]: string[]): Answer | string {
  if (!id) {
    return 'expected a query id and a link, separated by a tab';
  }
  const takeUnless = (other: RegExp) => (other.test(cells[0] ?? '') ? undefined : cells.shift());
  const className = takeUnless(NUMBER_START) || undefined;
  const score = parseScore(takeUnless(FLAG));
  return typeof score === 'string' ? score : { id, className, score, cells };
}
