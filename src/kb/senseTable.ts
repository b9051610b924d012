import { MEMORY_LIMITS, NumberSpool } from '../io/spool';
import { Column } from '../util/column';
import type { LabelIndex, SenseKind } from './labelIndex';
import type { Sense } from './sense';
import { storeSorted } from './sortKeys';
import { TextList, TextSet } from './textList';

/** A sense as the table returns it. */
export interface PlacedSense extends Sense {
  /** Empty if it comes from the table, as reading the key may take a disk access. */
  key: string;
  mayBeEnglish: boolean;
  /** Its number in the table, if it comes from there. */
  place?: number;
}

const NONE = 0xffffffff;
// The numbers of a sense lie side by side, so that reading them costs one cache miss.
const [EARLIER, CONCEPT, KIND, FIELDS] = [0, 1, 2, 3];

/**
 * Collects tens of millions of senses outside the heap, and sorts them into a `LabelIndex`. Keys and
 * senses are numbered as they come. The senses of a key are a linked list, from the last to the first.
 */
export class SenseTable {
  private readonly keys = new TextSet(MEMORY_LIMITS.oftenRead);
  private readonly lastSenses = new Column();
  private readonly fields = new Column();
  private readonly texts = new TextList();
  private readonly kinds = new SenseKinds();

  get keyCount(): number {
    return this.lastSenses.length;
  }

  findKey(key: string): number | undefined {
    return this.keys.find(key);
  }

  /** Returns the key's number, after adding the key if it is new. */
  addKey(key: string): number {
    const number = this.keys.add(key);
    return number < this.keyCount ? number : this.lastSenses.push(NONE);
  }

  add(key: number, sense: Sense): void {
    this.fields.push(this.lastSenses.at(key));
    this.fields.push(sense.concept);
    this.fields.push(this.kinds.indexOf(sense));
    this.lastSenses.set(key, this.texts.push(sense.text));
  }

  hasSeveral(key: number): boolean {
    const last = this.lastSenses.at(key);
    return last !== NONE && this.field(last, EARLIER) !== NONE;
  }

  keyAt(key: number): string {
    return this.keys.texts.textAt(key);
  }

  /** New copies of a key's senses, in the order in which they were added. Their `key` is empty. */
  sensesOf(number: number): PlacedSense[] {
    const senses: PlacedSense[] = [];
    for (
      let place = this.lastSenses.at(number);
      place !== NONE;
      place = this.field(place, EARLIER)
    ) {
      const kind = this.kinds.all[this.field(place, KIND)];
      // Copies field by field, which is several times faster than a spread.
      senses.push({
        concept: this.field(place, CONCEPT),
        text: this.texts.textAt(place),
        key: '',
        scope: kind.scope,
        origin: kind.origin,
        caseSensitive: kind.caseSensitive,
        confidence: kind.confidence,
        linkOnly: kind.linkOnly,
        idSet: kind.idSet,
        aggregation: kind.aggregation,
        mayBeEnglish: kind.mayBeEnglish === true,
        place,
      });
    }
    return senses.reverse();
  }

  /** Gives a key other senses. One that has a `place` must have the text that it had there. */
  replace(key: number, senses: readonly PlacedSense[]): void {
    this.lastSenses.set(key, NONE);
    for (const sense of senses) {
      if (sense.place === undefined) {
        this.add(key, sense);
      } else {
        this.fields.set(FIELDS * sense.place + EARLIER, this.lastSenses.at(key));
        this.fields.set(FIELDS * sense.place + KIND, this.kinds.indexOf(sense));
        this.lastSenses.set(key, sense.place);
      }
    }
  }

  /** Ends the table. Keys without a sense are left out. */
  finish(onKey?: (done: number) => void): { labels: LabelIndex; variants: number } {
    const texts = this.texts.seal();
    const [starts, senses] = [new NumberSpool(), new NumberSpool()];
    const places: number[] = [];
    let [done, count, variants] = [0, 0, 0];
    starts.push(0);
    const keys = storeSorted(this.keys.intoList(), (key) => {
      onKey?.(done++);
      for (
        let place = this.lastSenses.at(key);
        place !== NONE;
        place = this.field(place, EARLIER)
      ) {
        places.push(place);
      }
      if (places.length === 0) {
        return false;
      }
      starts.push((count += places.length));
      for (let place = places.pop(); place !== undefined; place = places.pop()) {
        const kind = this.field(place, KIND);
        senses.push(this.field(place, CONCEPT));
        senses.push(kind);
        senses.push(place);
        variants += Number(this.kinds.all[kind].origin === 'generated');
      }
      return true;
    });
    this.fields.clear();
    this.lastSenses.clear();
    const sealed = { starts: starts.sealNumbers(), senses: senses.sealNumbers() };
    return { labels: { keys, ...sealed, texts, kinds: this.kinds.all }, variants };
  }

  private field(place: number, field: number): number {
    return this.fields.at(FIELDS * place + field);
  }
}

/** Assigns an index to each distinct kind. */
class SenseKinds {
  readonly all: SenseKind[] = [];
  /** The indexes of the kinds, by id set. Each list is short enough for a linear search. */
  private readonly byIdSet: number[][] = [];

  indexOf(sense: SenseKind): number {
    const known = (this.byIdSet[sense.idSet] ??= []);
    for (const index of known) {
      if (isOfKind(sense, this.all[index])) {
        return index;
      }
    }
    const { scope, origin, caseSensitive, confidence, linkOnly, idSet, aggregation } = sense;
    const handling = { caseSensitive, confidence, linkOnly, mayBeEnglish: sense.mayBeEnglish };
    known.push(this.all.length);
    return this.all.push({ scope, origin, idSet, aggregation, ...handling }) - 1;
  }
}

function isOfKind(sense: SenseKind, kind: SenseKind): boolean {
  return (
    sense.origin === kind.origin &&
    sense.scope === kind.scope &&
    sense.caseSensitive === kind.caseSensitive &&
    sense.confidence === kind.confidence &&
    sense.linkOnly === kind.linkOnly &&
    sense.aggregation === kind.aggregation &&
    sense.mayBeEnglish === kind.mayBeEnglish
  );
}
