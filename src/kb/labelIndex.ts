import { packTexts, type PackedKeys } from './packed';
import type { Sense } from './sense';
import { packGroups } from './sortKeys';
import { NumberReader, TextReader, type StoredNumbers, type StoredTexts } from './stored';

/** The fields of a sense other than its concept and text. The few combinations are stored once. */
type SenseKind = Omit<Sense, 'concept' | 'text'>;

/** All senses, grouped by the sorted keys of their texts. */
export interface LabelIndex {
  keys: PackedKeys;
  /** The senses of key `i` lie between `starts[i]` and `starts[i + 1]`. */
  starts: StoredNumbers;
  concepts: StoredNumbers;
  texts: StoredTexts;
  /** For each sense, an index into `kinds`. */
  kindIndexes: StoredNumbers;
  kinds: SenseKind[];
}

/** Packs the senses, which `groups` holds by key, into typed arrays. */
export function buildLabelIndex(groups: ReadonlyMap<string, Sense[]>): LabelIndex {
  const { keys, starts, values: senses } = packGroups(groups);
  const kinds = new SenseKinds();
  const concepts = new Uint32Array(senses.length);
  const kindIndexes = new Uint32Array(senses.length);
  // One pass fills all three arrays, because cache misses on the scattered senses dominate the
  // time.
  const texts = packTexts(senses.length, (index) => {
    concepts[index] = senses[index].concept;
    kindIndexes[index] = kinds.indexOf(senses[index]);
    return senses[index].text;
  });
  return { keys, starts, concepts, texts, kindIndexes, kinds: kinds.all };
}

/** Assigns an index to each distinct kind. */
class SenseKinds {
  readonly all: SenseKind[] = [];
  /** The indexes of the kinds, by id set. Each list is short enough for a linear search. */
  private readonly byIdSet: number[][] = [];

  indexOf(sense: Sense): number {
    const known = (this.byIdSet[sense.idSet] ??= []);
    for (const index of known) {
      if (isOfKind(sense, this.all[index])) {
        return index;
      }
    }
    const { scope, origin, caseSensitive, confidence, linkOnly, idSet, aggregation } = sense;
    known.push(this.all.length);
    this.all.push({ scope, origin, caseSensitive, confidence, linkOnly, idSet, aggregation });
    return this.all.length - 1;
  }
}

function isOfKind(sense: Sense, kind: SenseKind): boolean {
  return (
    sense.origin === kind.origin &&
    sense.scope === kind.scope &&
    sense.caseSensitive === kind.caseSensitive &&
    sense.confidence === kind.confidence &&
    sense.linkOnly === kind.linkOnly &&
    sense.aggregation === kind.aggregation
  );
}

/** Copies field by field, which is several times faster than a spread. */
function senseOf(concept: number, text: string, kind: SenseKind): Sense {
  const { scope, origin, caseSensitive, confidence, linkOnly, idSet, aggregation } = kind;
  return { concept, text, scope, origin, caseSensitive, confidence, linkOnly, idSet, aggregation };
}

/** Returns a function that decodes the senses of a key. */
export function senseReader(index: LabelIndex): (key: number) => Sense[] {
  const starts = new NumberReader(index.starts);
  const concepts = new NumberReader(index.concepts);
  const kindIndexes = new NumberReader(index.kindIndexes);
  const texts = new TextReader(index.texts);
  return (key) => {
    const bounds = starts.range(key, key + 2);
    const senses: Sense[] = [];
    for (let sense = bounds[0]; sense < bounds[1]; sense++) {
      const kind = index.kinds[kindIndexes.at(sense)];
      senses.push(senseOf(concepts.at(sense), texts.textAt(sense), kind));
    }
    return senses;
  };
}
