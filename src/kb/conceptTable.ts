import { Column } from '../util/column';
import type { Concept } from './concept';
import { mergeInto, tidy } from './mergeConcepts';
import type { StoredTexts } from './stored';
import { capitalsVote } from './symbols';
import { TextList, TextSet } from './textList';

/** Numbers of concepts. `concepts` and `labels` count only those that can be suggested. */
export interface ConceptCounts {
  concepts: number;
  labels: number;
  obsolete: number;
  unlabelled: number;
}

/** Stands for the label count of a concept whose records are not yet merged and tidied. */
const UNSETTLED = 0xffffffff;
const NO_RECORD = 0xffffffff;
const [OBSOLETE, CROSS_REFERENCED] = [1, 2];

/**
 * Millions of concepts, kept as JSON outside the heap, and on disk if they are many. They are
 * numbered in the order in which their ids first came. A concept may be added in several records,
 * which `settle` merges. It must be called before anything is read.
 */
export class ConceptTable implements Iterable<Concept> {
  /** The ids of the concepts that have a rule. */
  readonly withRule = new Set<string>();
  private readonly ids = new TextSet();
  private records = new TextList();
  /** For each concept its last record, and for each record the one before it. */
  private readonly lastRecords = new Column();
  private readonly earlierRecords = new Column();
  // What is asked of all concepts is noted when one is written, to save parsing them again.
  private readonly labelCounts = new Column();
  private readonly flags = new Column();
  private readonly votes = new Column();
  /** The latest record, which absorbs those with its id that follow at once. */
  private pending?: Concept;
  private isSettled = true;

  static of(concepts: Iterable<Concept>): ConceptTable {
    if (concepts instanceof ConceptTable) {
      return concepts;
    }
    const table = new ConceptTable();
    for (const concept of concepts) {
      table.add(concept);
    }
    return table.settle();
  }

  get size(): number {
    return this.ids.size;
  }

  /** Takes the record over, and may change it. Returns whether its id is new. */
  add(record: Concept): boolean {
    if (record.id === this.pending?.id) {
      mergeInto(this.pending, record);
      return false;
    }
    this.flush();
    this.pending = record;
    return this.indexOf(record.id) === undefined;
  }

  /** Adds all concepts of a settled table, without parsing them. */
  absorb(other: ConceptTable): void {
    this.flush();
    for (let index = 0; index < other.size; index++) {
      const before = this.size;
      const own = this.link(other.ids.texts.textAt(index));
      this.records.pushFrom(other.records, index);
      if (own === before) {
        this.labelCounts.set(own, other.labelCounts.at(index));
        this.flags.set(own, other.flags.at(index));
        this.votes.set(own, other.votes.at(index));
      } else {
        this.isSettled = false;
      }
    }
  }

  /** Leaves each concept with one tidy record. `change` may modify or replace every concept. */
  settle(
    change?: (concept: Concept, index: number) => Concept,
    onConcept?: (index: number) => void,
  ): this {
    this.flush();
    if (this.isSettled && !change) {
      return this;
    }
    const settled = new TextList();
    for (let index = 0; index < this.size; index++) {
      if (change || this.labelCounts.at(index) === UNSETTLED) {
        const merged = this.merged(index);
        settled.push(this.finish(index, change?.(merged, index) ?? merged));
      } else {
        settled.pushFrom(this.records, this.lastRecords.at(index));
      }
      this.lastRecords.set(index, index);
      onConcept?.(index);
    }
    this.records.discard();
    this.records = settled;
    this.earlierRecords.length = this.size;
    this.earlierRecords.range().fill(NO_RECORD);
    this.isSettled = true;
    return this;
  }

  /** A new copy of the concept. */
  at(index: number): Concept {
    return JSON.parse(this.records.textAt(index)) as Concept;
  }

  *[Symbol.iterator](): Generator<Concept> {
    for (let index = 0; index < this.size; index++) {
      yield this.at(index);
    }
  }

  /** The concept with exactly this id. */
  indexOf(id: string): number | undefined {
    return this.ids.find(encodable(id));
  }

  idAt(index: number): string {
    const id = this.ids.texts.textAt(index);
    return id.startsWith(ESCAPED) ? this.at(index).id : id;
  }

  isObsolete(index: number): boolean {
    return (this.flags.at(index) & OBSOLETE) !== 0;
  }

  hasCrossReferences(index: number): boolean {
    return (this.flags.at(index) & CROSS_REFERENCED) !== 0;
  }

  /** The `capitalsVote` of the concept's name. */
  voteOf(index: number): number {
    return this.votes.at(index) | 0;
  }

  count(): ConceptCounts {
    const counts = { concepts: 0, labels: 0, obsolete: 0, unlabelled: 0 };
    this.labelCounts.range().forEach((labels, index) => {
      if (this.isObsolete(index)) {
        counts.obsolete++;
      } else {
        counts[labels > 0 ? 'concepts' : 'unlabelled']++;
        counts.labels += labels;
      }
    });
    return counts;
  }

  /** Ends the table, and returns each concept's JSON. */
  seal(): StoredTexts {
    return this.records.seal();
  }

  discard(): void {
    this.records.discard();
  }

  private flush(): void {
    const { pending: record, size } = this;
    if (!record) {
      return;
    }
    this.pending = undefined;
    if (record.rule !== undefined) {
      this.withRule.add(record.id);
    }
    // Tidying names a concept after its first label, which must wait for a later record's name.
    const isWhole = this.link(encodable(record.id)) === size && record.name !== '';
    this.records.push(isWhole ? this.finish(size, record) : JSON.stringify(record));
    this.isSettled &&= isWhole;
  }

  /** Gives the next record to the concept with this id, and returns that concept's index. */
  private link(id: string): number {
    const index = this.ids.add(id);
    if (index === this.lastRecords.length) {
      this.lastRecords.push(NO_RECORD);
      [this.labelCounts, this.flags, this.votes].forEach((column) => column.push(0));
    }
    this.lastRecords.set(index, this.earlierRecords.push(this.lastRecords.at(index)));
    this.labelCounts.set(index, UNSETTLED);
    return index;
  }

  private finish(index: number, concept: Concept): string {
    tidy(concept);
    this.labelCounts.set(index, concept.labels.length);
    const referenced = concept.crossReferences.length > 0 ? CROSS_REFERENCED : 0;
    this.flags.set(index, (concept.obsolete ? OBSOLETE : 0) | referenced);
    this.votes.set(index, capitalsVote(concept.name));
    return JSON.stringify(concept);
  }

  private merged(index: number): Concept {
    const records: number[] = [];
    let record = this.lastRecords.at(index);
    for (; this.earlierRecords.at(record) !== NO_RECORD; record = this.earlierRecords.at(record)) {
      records.push(record);
    }
    const first = this.at(record);
    records.reverse().forEach((later) => mergeInto(first, this.at(later)));
    return first;
  }
}

const ESCAPED = '\0';

/** UTF-8 has one code for all lone surrogates, which would make two such ids equal. */
function encodable(id: string): string {
  return /\p{Cs}/u.test(id) ? ESCAPED + JSON.stringify(id) : id;
}
