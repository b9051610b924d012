import { packGroups, packTexts, textAt, type PackedKeys, type PackedTexts } from './packed';
import type { Sense } from './sense';

/** Every sense, grouped under the sorted keys of their texts. */
export interface LabelIndex {
  keys: PackedKeys;
  /** The senses of key `i` lie between `starts[i]` and `starts[i + 1]`. */
  starts: Uint32Array;
  concepts: Uint32Array;
  texts: PackedTexts;
  /** Each sense's other fields, as an index into `kinds`. Few combinations of them occur. */
  kindIndexes: Uint32Array;
  kinds: Omit<Sense, 'concept' | 'text'>[];
}

/** `groups` holds the senses by the key of their text. */
export function buildLabelIndex(groups: ReadonlyMap<string, Sense[]>): LabelIndex {
  const { keys, starts, values } = packGroups(groups);
  const kinds: LabelIndex['kinds'] = [];
  const known = new Map<string, number>();
  const kindIndexes = Uint32Array.from(values, (sense) => {
    const kind = kindOf(sense);
    const name = Object.values(kind).join();
    if (!known.has(name)) {
      known.set(name, kinds.push(kind) - 1);
    }
    return known.get(name) ?? 0;
  });
  const concepts = Uint32Array.from(values, ({ concept }) => concept);
  return {
    keys,
    starts,
    concepts,
    texts: packTexts(values.map(({ text }) => text)),
    kindIndexes,
    kinds,
  };
}

function kindOf(sense: Sense): LabelIndex['kinds'][number] {
  const { scope, origin, caseSensitive, confidence, linkOnly, idSet, aggregation } = sense;
  return { scope, origin, caseSensitive, confidence, linkOnly, idSet, aggregation };
}

export function sensesOfKey(index: LabelIndex, key: number): Sense[] {
  const senses: Sense[] = [];
  for (let sense = index.starts[key]; sense < index.starts[key + 1]; sense++) {
    const kind = index.kinds[index.kindIndexes[sense]];
    senses.push({ concept: index.concepts[sense], text: textAt(index.texts, sense), ...kind });
  }
  return senses;
}
