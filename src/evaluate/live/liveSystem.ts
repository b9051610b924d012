import type { Document } from '../../model/document';
import { linkedIds } from '../../model/mention';
import { addTo, concatMap, memoize, memoizeWeakly } from '../../util/collections';
import { align, asExtras, forEachPlace, type Pair } from '../align';
import { describeCase, joinShifted, otherClassFinder } from '../cases';
import { Concepts } from '../causes/concepts';
import type { Case } from '../causes/types';
import { asUnplaced } from '../causes/unplaced';
import { classCountsOf, documentsOf, mentionsOf, type Corpus } from '../corpus';
import { sameIdsOf } from '../corrections';
import { alignByDocument, isDocumentLevel } from '../documentLevel';
import type { EvaluationOptions } from '../evaluate';
import { isSuggestion } from '../judged';
import { hasOnlyClasses } from '../labels';
import { isError } from '../outcomes';
import { PlaceFinder } from '../places';
import {
  classConventions,
  prepareMentions,
  type Conventions,
  type PreparedMentions,
} from '../prepare';
import { inMixedDocuments, occurrencesOf, whereKindsMeet, withOccurrences } from './changedRegions';
import { ConceptClasses } from './conceptClasses';
import {
  correctedExcerpt,
  excerptOf,
  toRegion,
  WHOLE_TEXT,
  widened,
  type GoldVersion,
  type Regions,
} from './excerpts';
import { IdUsage, sharingForms, type IdForms } from './idUsage';
import { addCount } from './pairCounts';
import { Totals } from './totals';
import { caseChanges, type SystemUpdate } from './update';

/** A version of the gold, and how it is compared with this system. */
interface State {
  gold: GoldVersion;
  conventions: Conventions;
  forms: IdForms<EvaluationOptions>;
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
  private readonly usage = new IdUsage();
  private readonly goldClasses: Map<string, number>;
  /** Set while the system's classes are inferred. */
  private conceptClasses?: ConceptClasses;
  /** Matters only if one class is scored. */
  private readonly hasClassless: boolean;

  constructor(
    private readonly system: Corpus,
    gold: GoldVersion & { corrected: Corpus; errorLimit: number },
    private readonly options: EvaluationOptions,
  ) {
    [gold.corrected, system].forEach((corpus) => this.usage.count(corpus, 1));
    this.goldClasses = new Map(classCountsOf(gold.corrected));
    const { original, corrections } = gold;
    this.state = this.stateOf(
      { original, corrections },
      this.usage.allForms(this.optionsFor(gold)),
    );
    const { conventions } = this.state;
    this.hasClassless =
      options.className !== undefined &&
      mentionsOf(system).some(({ className }) => className === undefined);
    this.learnClasses(this.state, () => gold.corrected);
    const sides = prepareMentions(gold.corrected, system, options, conventions);
    this.isDocumentLevel = isDocumentLevel(sides);
    this.totals = new Totals(sides);
    const { unjudged, leftOut } = sides;
    const misplaced = sides.misplaced.filter(({ mention }) => !mention.unlocated).length;
    const classesOnly = hasOnlyClasses(sides.gold);
    this.first = {
      unjudged,
      leftOut,
      misplaced,
      classesOnly,
      errors: regionsOf(firstErrors(sides, gold.errorLimit)),
    };
  }

  /** Lists the cases in and around these regions. Most have no cause. */
  casesIn(regions: Regions): Case[] {
    return this.score(this.state, this.widened(regions, [this.state])).cases;
  }

  /** Does now what the first update would otherwise have to. */
  prepareForUpdates(): void {
    this.totals.prepareForUpdates();
    this.usage.followChanges(this.state.forms);
  }

  /** `changed` says where the new version differs from the last one. */
  update(gold: GoldVersion, changed: Regions): SystemUpdate {
    const { totals } = this;
    const { before, after, regions, regrouping } = this.advance(gold, changed);
    const [old, fresh] = [before, after].map((state) => this.score(state, regions));
    const ids = [old, fresh]
      .flatMap(({ sides }) => [...sides.gold, ...sides.system, ...sides.misplaced])
      .flatMap(({ mention }) => linkedIds(mention))
      .concat([...regrouping.ids]);
    const concepts = {
      documents: new Set([...regions.keys(), ...regrouping.documents]),
      only: sharingForms(ids, [before.forms, after.forms]),
    };
    totals.addConcepts(concepts, before.forms.formOf, -1);
    totals.add(old.sides, -1);
    totals.add(fresh.sides, 1);
    totals.addConcepts(concepts, after.forms.formOf, 1);
    this.state = after;
    return { ...totals.scores, ...caseChanges(old.cases, fresh.cases) };
  }

  /** Works out the new conventions, and so all the regions whose scores may move. */
  private advance(gold: GoldVersion, changed: Regions) {
    const before = this.state;
    const { after, renamed } = this.stateAfter(gold, changed);
    const [was, is] = [before.forms.formOf, after.forms.formOf];
    const ids = sharingForms(renamed, [before.forms, after.forms]);
    const uses = occurrencesOf(ids, gold, this.system);
    const kindOf = memoize((id: string) => `${was(id)} ${is(id)}`);
    const mixed = inMixedDocuments(uses, kindOf);
    // Two ids must meet on one span to move a score, unless a concept decides whether a mention is
    // scored, or there are no spans.
    const regrouped =
      this.infersClasses(after) || this.options.inBranches || this.isDocumentLevel
        ? uses
        : concatMap(mixed, (own) => whereKindsMeet(own, kindOf));
    const seeds = haveSameClassRules(before.conventions, after.conventions)
      ? withOccurrences(changed, regrouped)
      : this.everything();
    const regions = this.widened(seeds, [before, after]);
    // Likewise, two ids must meet in one document to change how many concepts it has.
    const regrouping = { ids, documents: mixed.map(([{ documentId }]) => documentId) };
    return { before, after, regions: this.withInferredClasses(before, after, regions), regrouping };
  }

  private stateAfter(gold: GoldVersion, changed: Regions) {
    this.prepareForUpdates();
    const versions = [gold, this.state.gold];
    const regions = widened(changed, versions, []);
    versions.forEach((version, at) => {
      const { corpus } = correctedExcerpt(version, regions);
      const sign = at === 0 ? 1 : -1;
      this.usage.count(corpus, sign);
      classCountsOf(corpus).forEach((count, name) =>
        addCount(this.goldClasses, name, sign * count),
      );
    });
    const [now, earlier] = versions.map((version) => this.optionsFor(version));
    const [declared, declaredEarlier] = [now, earlier].map(({ sameAs = [] }) => [...sameAs].flat());
    const isDeclaredAlike = JSON.stringify(declared) === JSON.stringify(declaredEarlier);
    const redeclared = isDeclaredAlike ? [] : [...declared, ...declaredEarlier];
    const { forms, renamed } = this.usage.nextForms(now, this.state.forms, redeclared);
    return { after: this.stateOf(gold, forms), renamed };
  }

  private stateOf(gold: GoldVersion, forms: State['forms']): State {
    const classes = classConventions([this.goldClasses, classCountsOf(this.system)], this.options);
    return { gold, forms, conventions: { rules: forms.rules, ...classes } };
  }

  private infersClasses({ conventions }: State): boolean {
    return this.options.className !== undefined && (this.hasClassless || !conventions.isComparable);
  }

  /** A system's mention without a class counts by the classes that the gold gives its concept anywhere. */
  private withInferredClasses(before: State, after: State, regions: Regions): Regions {
    if (!this.conceptClasses || !this.infersClasses(after)) {
      // If inferring starts or ends here, the class rules have changed, and the regions cover all.
      this.learnClasses(after, () => correctedExcerpt(after.gold, regions).corpus);
      return regions;
    }
    const [old, fresh] = [before, after].map(({ gold, conventions }) =>
      this.inAllClasses(correctedExcerpt(gold, regions).corpus, conventions),
    );
    const { earlier, concepts, haveNamesChanged } = this.conceptClasses.exchange(old, fresh);
    before.conventions.goldClasses = earlier;
    after.conventions.goldClasses = this.conceptClasses.current;
    const { formOf } = after.forms;
    const ids = new Set([...this.usage.ids].filter((id) => concepts.has(formOf(id))));
    const seeds = haveNamesChanged
      ? this.everything()
      : withOccurrences(regions, occurrencesOf(ids, after.gold, this.system));
    return this.widened(seeds, [before, after]);
  }

  private learnClasses(state: State, wholeGold: () => Corpus): void {
    this.conceptClasses = this.infersClasses(state) ? new ConceptClasses() : undefined;
    this.conceptClasses?.exchange([], this.inAllClasses(wholeGold(), state.conventions));
    state.conventions.goldClasses = this.conceptClasses?.current;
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
      this.isDocumentLevel ||
      golds.some(({ original }) => documentsWithSuggestions(original).has(id));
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

function haveSameClassRules(a: Conventions, b: Conventions): boolean {
  return (
    a.isComparable === b.isComparable &&
    a.respellings.size === b.respellings.size &&
    [...a.respellings].every(([name, usual]) => b.respellings.get(name) === usual)
  );
}

/** A document with only suggestions is left out, which a part of it cannot tell. */
const documentsWithSuggestions = memoizeWeakly((gold: Corpus) => {
  const undecided = documentsOf(gold).filter(({ id }) => !gold.decidedIn?.has(id));
  const hasSuggestion = ({ mentions }: Document) => mentions.some((one) => isSuggestion(one, gold));
  return new Set(undecided.filter(hasSuggestion).map(({ id }) => id));
});

function firstErrors(sides: PreparedMentions, limit: number): Pair[] {
  const errorsAmong = (pairs: Pair[]) => pairs.filter(({ outcome }) => isError(outcome));
  if (isDocumentLevel(sides)) {
    return errorsAmong(alignByDocument(sides)).slice(0, limit);
  }
  const errors: Pair[] = [];
  forEachPlace(
    sides,
    (atPlace) => errorsAmong(align(atPlace)).forEach((pair) => errors.push(pair)),
    () => errors.length >= limit,
  );
  return errors.concat(asExtras(sides.misplaced)).slice(0, limit);
}

function regionsOf(pairs: Pair[]): Regions {
  const regions: Regions = new Map();
  for (const { subject } of pairs) {
    addTo(regions, subject.document.id, toRegion(subject.document, subject.mention.spans));
  }
  return regions;
}
