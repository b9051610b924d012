import type { StoredKeys } from './packed';
import type { Sense } from './sense';
import { NumberReader, TextReader, type StoredNumbers, type StoredTexts } from './stored';

/** The fields of a sense other than its concept and text. The few combinations are stored once. */
export interface SenseKind extends Omit<Sense, 'concept' | 'text'> {
  mayBeEnglish?: boolean;
}

/** All senses, grouped by the sorted keys of their texts. */
export interface LabelIndex {
  keys: StoredKeys;
  /** The senses of key `i` lie between `starts[i]` and `starts[i + 1]`. */
  starts: StoredNumbers;
  /** Three numbers for each sense: its concept, and its indexes into `kinds` and `texts`. */
  senses: StoredNumbers;
  texts: StoredTexts;
  kinds: SenseKind[];
}

/** Reads the senses of a label index by their numbers. */
export class SenseReader {
  private readonly starts: NumberReader;
  private readonly senses: NumberReader;
  private readonly texts: TextReader;
  private readonly kinds: SenseKind[];

  constructor(index: LabelIndex) {
    this.starts = new NumberReader(index.starts);
    this.senses = new NumberReader(index.senses);
    this.texts = new TextReader(index.texts);
    this.kinds = index.kinds;
  }

  /** A key's senses end where those of the next key start. */
  firstOf(key: number): number {
    return this.starts.at(key);
  }

  conceptOf(sense: number): number {
    return this.senses.at(3 * sense);
  }

  kindOf(sense: number): SenseKind {
    return this.kinds[this.senses.at(3 * sense + 1)];
  }

  sensesOf(key: number): Sense[] {
    const senses: Sense[] = [];
    for (let sense = this.firstOf(key), end = this.firstOf(key + 1); sense < end; sense++) {
      const text = this.texts.textAt(this.senses.at(3 * sense + 2));
      senses.push(senseOf(this.conceptOf(sense), text, this.kindOf(sense)));
    }
    return senses;
  }
}

/** Copies field by field, which is several times faster than a spread. */
function senseOf(concept: number, text: string, kind: SenseKind): Sense {
  const { scope, origin, caseSensitive, confidence, linkOnly, idSet, aggregation } = kind;
  return { concept, text, scope, origin, caseSensitive, confidence, linkOnly, idSet, aggregation };
}
