import { linkedIds } from '../../model/mention';
import { groupBy } from '../../util/collections';
import { align, countOutcomes, type Pair } from '../align';
import type { Annotation } from '../annotations';
import { alignByDocument, isDocumentLevel } from '../documentLevel';
import { parseMeasures } from '../measures/measure';
import { toRows } from '../measures/rows';
import { COUNT_NAMES, countsOf, scoreOf, sumCounts, type Counts } from '../measures/score';
import type { PreparedMentions } from '../prepare';
import { PairCounts, type Sign } from './pairCounts';
import { samplesOf } from './placeKinds';

const DOCUMENT_MEASURE = 'entity_match';
const SPAN_MEASURES = parseMeasures(['all-tagging']).filter(
  ({ name }) => name !== DOCUMENT_MEASURE,
);

/** One system's counts that are sums over mentions or documents, so that parts can be exchanged. */
export class Totals {
  goldMentions = 0;
  private mentions = 0;
  private readonly outcomes = countOutcomes([]);
  private readonly bySpan = SPAN_MEASURES.map(() => sumCounts([]));
  /** The ids in each document, as written. A misplaced mention's id matches none of the gold's. */
  private readonly ids = {
    gold: new PairCounts<string>(),
    system: new PairCounts<string>(),
    misplaced: new PairCounts<string>(),
  };
  private readonly byDocument = sumCounts([]);

  /** The first mentions, until `prepareForUpdates` has counted their ids. */
  private unindexed?: PreparedMentions;
  private readonly isDocumentLevel: boolean;

  constructor(sides: PreparedMentions) {
    this.isDocumentLevel = isDocumentLevel(sides);
    this.unindexed = sides;
    this.addMentions(sides, 1);
    addCounts(this.byDocument, conceptCountsOf(sides), 1);
  }

  /** Must be called before the first change. The first scores need not wait for it. */
  prepareForUpdates(): void {
    if (this.unindexed) {
      this.addIds(this.unindexed, 1);
      this.unindexed = undefined;
    }
  }

  /** Adds or subtracts some mentions. See also `addConcepts`. */
  add(sides: PreparedMentions, sign: Sign): void {
    this.addMentions(sides, sign);
    this.addIds(sides, sign);
  }

  private addMentions(sides: PreparedMentions, sign: Sign): void {
    const { gold, system, misplaced } = sides;
    for (const sample of [...samplesOf(sides), { gold: [], system: misplaced, times: 1 }]) {
      const rows = toRows(sample);
      const times = sign * sample.times;
      SPAN_MEASURES.forEach((measure, at) =>
        addCounts(this.bySpan[at], measure.count(rows)[0], times),
      );
      this.addOutcomes(this.isDocumentLevel ? [] : align(sample), times);
    }
    this.addOutcomes(this.isDocumentLevel ? alignByDocument(sides) : [], sign);
    this.goldMentions += sign * gold.length;
    this.mentions += sign * (system.length + misplaced.length);
  }

  private addOutcomes(pairs: Pair[], times: number): void {
    pairs.forEach(({ outcome }) => (this.outcomes[outcome] += times));
  }

  private addIds({ gold, system, misplaced }: PreparedMentions, sign: Sign): void {
    gold.forEach((one) => countIds(this.ids.gold, one, sign));
    system.forEach((one) => countIds(this.ids.system, one, sign));
    for (const one of misplaced) {
      countIds(isIdAlone(one) ? this.ids.system : this.ids.misplaced, one, sign);
    }
  }

  /**
   * Adds or subtracts what some documents count in `entity_match`. `formOf` makes an id canonical. If
   * `only` is given, it must hold all the ids that share a form with one of its own.
   */
  addConcepts(
    { documents, only }: { documents: Iterable<string>; only?: ReadonlySet<string> },
    formOf: (id: string) => string,
    sign: Sign,
  ): void {
    for (const documentId of documents) {
      const [gold, system, misplaced] = [this.ids.gold, this.ids.system, this.ids.misplaced]
        .map((ids) => (only ? ids.valuesAmong(documentId, only) : ids.valuesOf(documentId)))
        .map((ids) => new Set(ids.map(formOf)));
      addCounts(this.byDocument, countsInDocument(gold, system, misplaced), sign);
    }
  }

  get scores() {
    const bySpan = SPAN_MEASURES.map(({ name }, at) => [name, scoreOf(this.bySpan[at])] as const);
    return {
      mentions: this.mentions,
      measures: Object.fromEntries([[DOCUMENT_MEASURE, scoreOf(this.byDocument)], ...bySpan]),
      outcomes: { ...this.outcomes },
    };
  }
}

/** What `addConcepts` would count in all documents, without the index that it needs. */
function conceptCountsOf(sides: PreparedMentions): Counts {
  const placed = sides.system.concat(sides.misplaced.filter(isIdAlone));
  const lists = [sides.gold, placed, sides.misplaced.filter((one) => !isIdAlone(one))];
  const byDocument = lists.map((list) => groupBy(list, ({ document }) => document.id));
  const total = sumCounts([]);
  for (const id of new Set(byDocument.flatMap((groups) => [...groups.keys()]))) {
    const [gold, system, misplaced] = byDocument.map((groups) => conceptsOf(groups.get(id)));
    addCounts(total, countsInDocument(gold, system, misplaced), 1);
  }
  return total;
}

function conceptsOf(annotations: Annotation[] = []): Set<string> {
  const concepts = new Set<string>();
  annotations.forEach(({ ids }) => ids.forEach((id) => concepts.add(id)));
  return concepts;
}

function countsInDocument(gold: Set<string>, system: Set<string>, misplaced: Set<string>): Counts {
  let shared = 0;
  gold.forEach((id) => (shared += Number(system.has(id))));
  return countsOf(shared, shared, system.size + misplaced.size, gold.size);
}

function isIdAlone({ mention }: Annotation): boolean {
  return mention.unlocated === 'idOnly';
}

function addCounts(total: Counts, counts: Counts, times: number): void {
  COUNT_NAMES.forEach((name) => (total[name] += times * counts[name]));
}

function countIds(counts: PairCounts<string>, { document, mention }: Annotation, sign: Sign): void {
  for (const id of linkedIds(mention)) {
    counts.add(document.id, id, sign);
  }
}
