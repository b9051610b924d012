import { addTo } from '../text/collections';
import { keyOf } from '../text/words';
import { LABEL_SCOPES, type LabelScope } from './concept';
import { packGroups, packTexts, textAt, type PackedKeys, type PackedTexts } from './packed';

/** One way in which one concept is written. */
export interface Sense {
  /** The concept's index in the knowledge base. */
  concept: number;
  text: string;
  scope: LabelScope;
  caseSensitive: boolean;
}

/** Every sense, grouped under the sorted keys of their texts. */
export interface LabelIndex {
  keys: PackedKeys;
  /** The senses of key `i` lie between `starts[i]` and `starts[i + 1]`. */
  starts: Uint32Array;
  concepts: Uint32Array;
  texts: PackedTexts;
  /** The scope's index in the three low bits, then one bit for case. */
  flags: Uint16Array;
}

const SCOPE_BITS = 0b111;
const CASE_SENSITIVE = 0b1000;

export function buildLabelIndex(senses: Iterable<Sense>): LabelIndex {
  const groups = new Map<string, Sense[]>();
  for (const sense of senses) {
    addTo(groups, keyOf(sense.text), sense);
  }
  groups.delete('');
  const { keys, starts, values } = packGroups(groups);
  return {
    keys,
    starts,
    concepts: Uint32Array.from(values, ({ concept }) => concept),
    texts: packTexts(values.map(({ text }) => text)),
    flags: Uint16Array.from(values, packFlags),
  };
}

function packFlags({ scope, caseSensitive }: Sense): number {
  return LABEL_SCOPES.indexOf(scope) | (caseSensitive ? CASE_SENSITIVE : 0);
}

export function sensesOfKey(index: LabelIndex, key: number): Sense[] {
  const senses: Sense[] = [];
  for (let sense = index.starts[key]; sense < index.starts[key + 1]; sense++) {
    const flags = index.flags[sense];
    senses.push({
      concept: index.concepts[sense],
      text: textAt(index.texts, sense),
      scope: LABEL_SCOPES[flags & SCOPE_BITS],
      caseSensitive: (flags & CASE_SENSITIVE) !== 0,
    });
  }
  return senses;
}
