// How the system's span differs from the gold's span that it overlaps.
import { plainWords } from '../../text/runningText';
import { extent } from '../../text/span';
import { keyOf, wordsOf } from '../../text/words';
import type { Annotation } from '../annotations';
import { wordsAt } from './wording';

export type BoundaryKind =
  'punctuation' | 'insideWord' | 'dropsLeading' | 'dropsTrailing' | 'addsLeading' | 'addsTrailing';

export interface BoundaryFault {
  kind: BoundaryKind;
  /** The words that are dropped or added. Empty for the other kinds, and without a text. */
  words: string;
}

/** Returns undefined if both ends differ by whole words, or if a side has gaps. */
export function boundaryFault(gold: Annotation, system: Annotation): BoundaryFault | undefined {
  if (gold.mention.spans.length + system.mention.spans.length > 2) {
    return undefined;
  }
  const [right, marked] = [gold, system].map(({ mention }) => extent(mention.spans));
  const { text = '' } = gold.document;
  const key = keyOf(wordsAt(gold));
  if (key !== '' && key === keyOf(wordsAt(system))) {
    return { kind: 'punctuation', words: '' };
  }
  const edges = (['start', 'end'] as const).filter((edge) => right[edge] !== marked[edge]);
  if (edges.some((edge) => isInsideWord(text, marked[edge]))) {
    return { kind: 'insideWord', words: '' };
  }
  if (edges.length !== 1) {
    return undefined;
  }
  const [from, to] = [right[edges[0]], marked[edges[0]]];
  const words = plainWords(text, [{ start: Math.min(from, to), end: Math.max(from, to) }]).trim();
  if (edges[0] === 'start') {
    return { kind: to > from ? 'dropsLeading' : 'addsLeading', words };
  }
  return { kind: to < from ? 'dropsTrailing' : 'addsTrailing', words };
}

/** Asks the tokeniser, because in scripts without spaces each character is a word. */
function isInsideWord(text: string, offset: number): boolean {
  const around = text.slice(Math.max(0, offset - 1), offset + 1);
  return around.length === 2 && /^\p{L}{2}$/u.test(around) && wordsOf(around).length === 1;
}
