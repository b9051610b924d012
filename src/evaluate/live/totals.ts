import { isPlaced, linkedIds } from '../../model/mention';
import { align, asExtras, countOutcomes, type Pair } from '../align';
import type { Annotation } from '../annotations';
import { alignByDocument } from '../documentLevel';
import { parseMeasures } from '../measures/measure';
import { toRows } from '../measures/rows';
import { COUNT_NAMES, countsOf, scoreOf, sumCounts, type Counts } from '../measures/score';
import { OUTCOMES } from '../outcomes';
import type { PreparedMentions } from '../prepare';
import { PairCounts, type Sign } from './pairCounts';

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

  constructor(private readonly isDocumentLevel: boolean) {}

  /** Adds or subtracts some mentions, and returns their pairs. See also `addConcepts`. */
  add(sides: PreparedMentions, sign: Sign): Pair[] {
    const { gold, misplaced } = sides;
    const system = sides.system.concat(misplaced);
    const rows = toRows({ gold, system });
    SPAN_MEASURES.forEach((measure, at) =>
      addCounts(this.bySpan[at], measure.count(rows)[0], sign),
    );
    const pairs = this.isDocumentLevel
      ? alignByDocument(sides)
      : align(sides).concat(asExtras(misplaced));
    const outcomes = countOutcomes(pairs);
    OUTCOMES.forEach((outcome) => (this.outcomes[outcome] += sign * outcomes[outcome]));
    this.goldMentions += sign * gold.length;
    this.mentions += sign * system.length;
    gold.forEach((one) => countIds(this.ids.gold, one, sign));
    for (const one of system) {
      const isInDocument = isPlaced(one.mention) || one.mention.unlocated === 'idOnly';
      countIds(isInDocument ? this.ids.system : this.ids.misplaced, one, sign);
    }
    return pairs;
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
      const shared = [...gold].filter((id) => system.has(id)).length;
      const counts = countsOf(shared, shared, system.size + misplaced.size, gold.size);
      addCounts(this.byDocument, counts, sign);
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

function addCounts(total: Counts, counts: Counts, sign: Sign): void {
  COUNT_NAMES.forEach((name) => (total[name] += sign * counts[name]));
}

function countIds(counts: PairCounts<string>, { document, mention }: Annotation, sign: Sign): void {
  for (const id of linkedIds(mention)) {
    counts.add(document.id, id, sign);
  }
}
