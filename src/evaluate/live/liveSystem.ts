import { addTo } from '../../util/collections';
import { align, asExtras, type Pair } from '../align';
import { describeCase, joinShifted, otherClassFinder } from '../cases';
import { Concepts } from '../causes/concepts';
import type { Case } from '../causes/types';
import { asUnplaced } from '../causes/unplaced';
import { mentionsOf, type Corpus } from '../corpus';
import { sameIdsOf } from '../corrections';
import { alignByDocument, isDocumentLevel } from '../documentLevel';
import type { EvaluationOptions } from '../evaluate';
import { isSuggestion } from '../judged';
import { hasOnlyClasses } from '../labels';
import { isError } from '../outcomes';
import { PlaceFinder } from '../places';
import { prepareMentions, type Conventions, type PreparedMentions } from '../prepare';
import { occurrencesOf, whereKindsMeet, withOccurrences } from './changedRegions';
import {
  ConceptClasses,
  haveSameClassRules,
  regroupedIds,
  Usage,
  type CurrentConventions,
} from './conventions';
import {
  correctedExcerpt,
  excerptOf,
  toRegion,
  WHOLE_TEXT,
  widened,
  type GoldVersion,
  type Regions,
} from './excerpts';
import { Totals } from './totals';
import { caseChanges, type SystemUpdate } from './update';

/** A version of the gold, and how it is compared with this system. */
interface State {
  gold: GoldVersion;
  conventions: CurrentConventions;
}

const NO_SYSTEM: Corpus = { name: '', documents: new Map() };

/** Keeps one system's scores up to date by scoring again only where the gold has changed. */
export class LiveSystem {
  readonly totals: Totals;
  readonly isDocumentLevel: boolean;
  /** What the first scoring found, apart from the totals. */
  readonly first: Pick<PreparedMentions, 'unjudged' | 'leftOut'> & {
    misplaced: number;
    classesOnly: boolean;
    errors: Regions;
  };
  private state: State;
  private readonly usage: Usage;
  /** Needed only if one class is scored. */
  private readonly conceptClasses?: ConceptClasses;
  private readonly hasClassless: boolean;

  constructor(
    private readonly system: Corpus,
    gold: GoldVersion & { corrected: Corpus; errorLimit: number },
    private readonly options: EvaluationOptions,
  ) {
    this.usage = new Usage(gold.corrected, system);
    const conventions = this.usage.conventions(this.optionsFor(gold));
    this.state = { gold: { original: gold.original, corrections: gold.corrections }, conventions };
    this.hasClassless = mentionsOf(system).some(({ className }) => className === undefined);
    if (options.className !== undefined) {
      this.conceptClasses = new ConceptClasses();
      this.conceptClasses.exchange([], this.inAllClasses(gold.corrected, conventions));
      conventions.goldClasses = this.conceptClasses.current;
    }
    const sides = prepareMentions(gold.corrected, system, options, conventions);
    this.isDocumentLevel = isDocumentLevel(sides);
    this.totals = new Totals(this.isDocumentLevel);
    const pairs = this.totals.add(sides, 1);
    this.totals.recount(this.everything().keys(), conventions.formOf);
    const { unjudged, leftOut } = sides;
    const misplaced = sides.misplaced.filter(({ mention }) => !mention.unlocated).length;
    const classesOnly = hasOnlyClasses(sides.gold);
    this.first = {
      unjudged,
      leftOut,
      misplaced,
      classesOnly,
      errors: regionsOfErrors(pairs, gold.errorLimit),
    };
  }

  /** Lists the cases in and around these regions. Most have no cause. */
  casesIn(regions: Regions): Case[] {
    return this.score(this.state, this.widened(regions, [this.state])).cases;
  }

  /** `changed` says where the new version differs from the last one. */
  update(gold: GoldVersion, changed: Regions): SystemUpdate {
    const { before, after, regions, documents } = this.advance(gold, changed);
    const [old, fresh] = [before, after].map((state) => this.score(state, regions));
    this.totals.add(old.sides, -1);
    this.totals.add(fresh.sides, 1);
    this.totals.recount(new Set([...regions.keys(), ...documents]), after.conventions.formOf);
    this.state = after;
    return { ...this.totals.scores, ...caseChanges(old.cases, fresh.cases) };
  }

  /** Works out the new conventions, and so all the regions and documents whose scores may move. */
  private advance(gold: GoldVersion, changed: Regions) {
    const before = this.state;
    const after = { gold, conventions: this.conventionsAfter(gold, changed) };
    const ids = regroupedIds(this.usage.ids, [before.conventions, after.conventions]);
    const uses = occurrencesOf(ids, gold, this.system);
    // Two ids must meet on one span to move a score, unless a concept decides whether a mention is
    // scored, or there are no spans.
    const regrouped =
      this.conceptClasses || this.options.inBranches || this.isDocumentLevel
        ? uses
        : whereKindsMeet(
            uses,
            (id) => `${before.conventions.formOf(id)} ${after.conventions.formOf(id)}`,
          );
    const seeds = haveSameClassRules(before.conventions, after.conventions)
      ? withOccurrences(changed, regrouped)
      : this.everything();
    const regions = this.widened(seeds, [before, after]);
    const documents = uses.map(({ documentId }) => documentId);
    return { ...this.withInferredClasses(before, after, regions), documents };
  }

  private conventionsAfter(gold: GoldVersion, changed: Regions): CurrentConventions {
    const versions = [this.state.gold, gold];
    const regions = widened(changed, versions, []);
    const [old, fresh] = versions.map((version) => correctedExcerpt(version, regions).corpus);
    const haveIdsChanged = this.usage.exchange(old, fresh);
    const [declared, declaredNow] = versions.map(({ corrections }) =>
      JSON.stringify(corrections.filter(({ action }) => action === 'sameIds')),
    );
    const sameRules =
      haveIdsChanged || declared !== declaredNow ? undefined : this.state.conventions;
    return this.usage.conventions(this.optionsFor(gold), sameRules);
  }

  /** A system's mention without a class counts by the classes that the gold gives its concept anywhere. */
  private withInferredClasses(before: State, after: State, regions: Regions) {
    if (!this.conceptClasses) {
      return { before, after, regions };
    }
    const [old, fresh] = [before, after].map(({ gold, conventions }) =>
      this.inAllClasses(correctedExcerpt(gold, regions).corpus, conventions),
    );
    const { earlier, concepts, haveNamesChanged } = this.conceptClasses.exchange(old, fresh);
    before.conventions.goldClasses = earlier;
    after.conventions.goldClasses = this.conceptClasses.current;
    const { isComparable, formOf } = after.conventions;
    if (isComparable && !this.hasClassless) {
      return { before, after, regions };
    }
    const ids = new Set([...this.usage.ids].filter((id) => concepts.has(formOf(id))));
    const seeds = haveNamesChanged
      ? this.everything()
      : withOccurrences(regions, occurrencesOf(ids, after.gold, this.system));
    return { before, after, regions: this.widened(seeds, [before, after]) };
  }

  private inAllClasses(gold: Corpus, conventions: Conventions) {
    const options = { ...this.options, className: undefined };
    return prepareMentions(gold, NO_SYSTEM, options, conventions).gold;
  }

  private optionsFor({ corrections }: GoldVersion): EvaluationOptions {
    return { ...this.options, sameAs: sameIdsOf(corrections, this.options) };
  }

  private everything(): Regions {
    const ids = [...this.state.gold.original.documents.keys(), ...this.system.documents.keys()];
    return new Map(ids.map((id) => [id, [WHOLE_TEXT]]));
  }

  private widened(seeds: Regions, states: State[]): Regions {
    const golds = states.map(({ gold }) => gold);
    const isIndivisible = (id: string) =>
      this.isDocumentLevel || golds.some(({ original }) => mayBeUnjudged(original, id));
    const regions = new Map(
      Array.from(seeds, ([id, spans]) => [id, isIndivisible(id) ? [WHOLE_TEXT] : spans]),
    );
    return widened(regions, golds, [this.system]);
  }

  private score({ gold: version, conventions }: State, regions: Regions) {
    const { options } = this;
    const gold = correctedExcerpt(version, regions).corpus;
    const system = excerptOf(this.system, regions);
    const sides = prepareMentions(gold, system, options, conventions);
    const unlimited = { ...options, className: undefined, inBranches: false };
    const allClasses =
      options.className === undefined && !options.inBranches
        ? { gold: [], system: [] }
        : prepareMentions(gold, system, unlimited, conventions);
    const otherClassAt = otherClassFinder(allClasses, sides);
    const concepts = new Concepts(sides.gold, options.knowledgeBase, sides.rules);
    const lookups = { named: concepts.named, places: new PlaceFinder() };
    const unplaced = (pair: Pair) =>
      asUnplaced(describeCase(pair, undefined, lookups), pair, concepts);
    const cases = this.isDocumentLevel
      ? alignByDocument(sides).map(unplaced)
      : joinShifted(align(sides))
          .map((pair) => describeCase(pair, otherClassAt(pair), lookups))
          .concat(asExtras(sides.misplaced).map(unplaced));
    return { sides, cases };
  }
}

/** A document with only suggestions is left out, which a part of it cannot tell. */
function mayBeUnjudged(gold: Corpus, id: string): boolean {
  const copies = gold.decidedIn?.has(id) ? [] : (gold.documents.get(id) ?? []);
  return copies.some(({ mentions }) => mentions.some((mention) => isSuggestion(mention, gold)));
}

function regionsOfErrors(pairs: Pair[], limit: number): Regions {
  const regions: Regions = new Map();
  for (const { subject } of pairs.filter(({ outcome }) => isError(outcome)).slice(0, limit)) {
    addTo(regions, subject.document.id, toRegion(subject.document, subject.mention.spans));
  }
  return regions;
}
