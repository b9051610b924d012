import { toCsv } from '../../io/spreadsheet';
import type { Answer, Case } from './types';

const HEADER = [
  'File',
  'retrievedURI',
  'retrievedSurfaceForm',
  'retrievedType',
  'correctURI',
  'correctSurfaceForm',
  'correctType',
];

/** Formats the cases that have a cause as CSV. Cells are empty where a side has no mention. */
export function errorReport(cases: readonly Case[]): string {
  const rows = cases
    .filter(({ cause }) => cause)
    .map(({ documentId, system, gold }) => [documentId, ...cellsOf(system), ...cellsOf(gold)]);
  return toCsv([HEADER, ...rows]);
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
