// Stanford NER and Few-NERD tag a token with its bare class, or O. A run of one class is a mention.
import { looksLikeCode, repeatMentions } from '../linkFields';
import { haveNumberPairs, holdsForMost } from './layout';
import { isBlank, OUTSIDE, parseTag, type Tag } from './tags';

type Row = string[];

/**
 * Such as PERSON, location-GPE and art-broadcastprogram. A single letter is more likely a grade.
 */
const CLASS_NAME = /^\p{L}[\p{L}\p{N}_./:&() -]+$/u;

/** With fewer rows, or fewer O tags, the file could be any table that contains an O. */
const MIN_ROWS = 5;
const MIN_OUTSIDE_SHARE = 0.25;

export function parseBareTag(cell = ''): Tag | undefined {
  if (cell === 'O') {
    return OUTSIDE;
  }
  return isBlank(cell) ? undefined : { position: 'bare', label: cell.normalize() };
}

export function hasBareTags(rows: Row[], column: number): boolean {
  const cells = rows.map((row) => row[column] ?? '');
  const labels = cells.filter((cell) => cell !== 'O');
  return (
    rows.length >= MIN_ROWS &&
    labels.length > 0 &&
    labels.length <= (1 - MIN_OUTSIDE_SHARE) * rows.length &&
    holdsForMost(labels, (label) => CLASS_NAME.test(label) || looksLikeCode(label)) &&
    labels.filter((label) => parseTag(label)).length <= labels.length / 2 &&
    holdsForMost(rows, ([word]) => !word.includes(' ')) &&
    !haveNumberPairs(rows)
  );
}

/** Whether a column of bare labels holds ids or page titles rather than classes. */
export function hasBareLinks(rows: Row[], column: number, word: number): boolean {
  const firsts = rows.filter(
    (row, at) => !isBlank(row[column]) && row[column] !== rows[at - 1]?.[column],
  );
  const codes = firsts.filter((row) => looksLikeCode(row[column]));
  return (
    codes.length > firsts.length / 2 ||
    repeatMentions(firsts.map((row) => [row[word], row[column]]))
  );
}
