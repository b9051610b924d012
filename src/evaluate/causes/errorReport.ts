import { toCsv } from '../../io/spreadsheet';
import { Offsets } from '../../text/offsets';
import { extent } from '../../text/span';
import { memoize } from '../../util/collections';
import { collapseSpace } from '../../util/strings';
import type { Answer, Case } from './types';

/** The first seven columns are those of nel_errors. */
const HEADER = [
  'File',
  'retrievedURI',
  'retrievedSurfaceForm',
  'retrievedType',
  'correctURI',
  'correctSurfaceForm',
  'correctType',
  'retrievedStart',
  'retrievedEnd',
  'correctStart',
  'correctEnd',
  'context',
];

/**
 * Formats the errors as CSV. Cells are empty where a side has no mention. `texts` are needed to count
 * offsets in code points.
 */
export function errorReport(cases: readonly Case[], texts: Record<string, string> = {}): string {
  const offsetsIn = memoize((id: string) =>
    Object.hasOwn(texts, id) ? new Offsets(texts[id], 'codePoints') : undefined,
  );
  const rowOf = ({ documentId, system, gold, unlocated, context }: Case) => {
    const offsets = offsetsIn(documentId);
    const { before, mention, after } = context;
    return [
      documentId,
      ...cellsOf(system),
      ...cellsOf(gold),
      ...offsetsOf(unlocated ? undefined : system, offsets),
      ...offsetsOf(gold, offsets),
      offsets && (gold ?? !unlocated) ? collapseSpace(before + mention + after) : '',
    ];
  };
  return toCsv([HEADER, ...cases.filter(({ cause }) => cause).map(rowOf)]);
}

export function isErrorReport(head: string): boolean {
  return head.startsWith(HEADER.slice(0, 3).join(','));
}

function cellsOf(answer: Answer | undefined): string[] {
  if (!answer) {
    return ['', '', ''];
  }
  const link = answer.kind === 'nil' ? 'NIL' : answer.concepts.map(({ id }) => id).join('|');
  return [link, answer.words, answer.className ?? ''];
}

/** Without a text, the offsets are still as the file has them. */
function offsetsOf(answer: Answer | undefined, offsets: Offsets | undefined): (number | '')[] {
  if (!answer) {
    return ['', ''];
  }
  const { start, end } = offsets?.toFile(extent(answer.spans)) ?? extent(answer.spans);
  return [start, end];
}
