// Selects the mentions to score and normalises them for comparison.
import { canonicalIds, rulesFor, type IdRules } from '../kb/idRules';
import { type Document, withText } from '../model/document';
import { compareMentions, isPlaced, linkedIds, type Mention } from '../model/mention';
import { concatMap, memoize } from '../util/collections';
import { compareText } from '../util/strings';
import { Annotation, type CanonicalLink, linkKeyOf, type GoldAndSystem } from './annotations';
import { withImplied, type ScoringChoices } from './choices';
import {
  classTest,
  haveClassInCommon,
  narrowToClass,
  respellingsOf,
  type GoldClasses,
} from './classes';
import {
  classCountsOf,
  classNamesOf,
  type ClassCounts,
  type Corpus,
  documentWithText,
  mentionsOf,
} from './corpus';
import {
  isSuggestion,
  judgedSpans,
  type Unjudged,
  unjudgedDocuments,
  withinEvaluatedSpans,
} from './judged';
import { MentionNormalizer } from './normalize';

export interface PreparedMentions<Rules extends IdRules = IdRules> extends GoldAndSystem {
  /** The rules by which ids were made canonical. */
  rules: Rules;
  /**
   * System mentions whose offsets miss their quoted words. They count as extra, and are not in
   * `system`.
   */
  misplaced: Annotation[];
  /** System mentions that `minConfidence` leaves out. They are in neither of the other lists. */
  underThreshold: Annotation[];
  /** How many gold spans are left out on both sides. */
  leftOut: { unsure: number; suggestions: number };
  unjudged: Unjudged;
  /** How many mentions had white space trimmed from their spans. */
  trimmed: { gold: number; system: number };
  /** Maps each variant spelling of a class to the spelling that replaced it. */
  respellings: ReadonlyMap<string, string>;
  /** Whether the system's classes must be inferred, because it uses none of the gold's. */
  infersClasses: boolean;
  /** Whether the system lists ids without mentions, whichever of them are scored. */
  givesIdsAlone: boolean;
}

export interface ScoringOptions extends IdRules, ScoringChoices {}

/** What the whole corpora decide about how any one mention is compared. */
export interface Conventions<Options extends ScoringOptions = ScoringOptions> {
  rules: Options;
  respellings: ReadonlyMap<string, string>;
  /** Whether the system's class names can be compared with the gold's. */
  isComparable: boolean;
  /** The default is taken from the gold that is being prepared. */
  goldClasses?: GoldClasses;
}

export function classConventions([inGold, inSystem]: ClassCounts[], { literal }: ScoringChoices) {
  return {
    respellings: literal ? new Map<string, string>() : respellingsOf(inGold, inSystem),
    isComparable: literal === true || haveClassInCommon(inGold.keys(), inSystem.keys()),
  };
}

/**
 * Prepares the gold and one system. Other systems are not used, so none affects another's score. If
 * the corpora are excerpts, `conventions` must be those of the whole.
 */
export function prepareMentions<Options extends ScoringOptions>(
  gold: Corpus,
  system: Corpus,
  given: Options,
  conventions: Conventions<Options> = {
    rules: rulesFor(withImplied(given), mentionsOf(gold).concat(mentionsOf(system))),
    ...classConventions([gold, system].map(classCountsOf), given),
  },
): PreparedMentions<Options> {
  const options = withImplied(given);
  const { className, literal, knowledgeBase } = options;
  const unjudged = unjudgedDocuments(gold, system, options);
  const { rules, respellings, isComparable, goldClasses } = conventions;
  const canonicalLink = linkCanonicalizer(rules);
  const annotate = (own: Corpus, other: Corpus, omitted: string[]) => {
    const normalizer = new MentionNormalizer(respellings, rules);
    const prepare = (copy: Document) => {
      const document = supplyText(copy, own, other);
      return literal ? document : normalizer.normalize(document);
    };
    return {
      all: annotationsOf(own, new Set(omitted), prepare, canonicalLink),
      trimmed: normalizer.trimmed,
    };
  };
  const ofGold = annotate(gold, system, []);
  const ofSystem = annotate(system, gold, [...unjudged.inGold, ...unjudged.inSystem]);
  const isUnreviewed = (mention: Mention) => !options.unreviewed && isSuggestion(mention, gold);
  const inScope = literal ? ofSystem.all : withinEvaluatedSpans(ofSystem.all, gold);
  const { leftOut, ...inAllBranches } = judgedSpans(
    { gold: ofGold.all, system: inScope },
    isUnreviewed,
  );
  const judged = options.inBranches ? withinBranches(inAllBranches, options) : inAllBranches;
  const sides =
    className === undefined
      ? judged
      : narrowToClass(judged, {
          isComparable,
          knowledgeBase,
          goldClasses,
          isWanted: classTest(className, literal),
        });
  const infersClasses = !isComparable && classNamesOf(gold).length > 0;
  const trimmed = { gold: ofGold.trimmed, system: ofSystem.trimmed };
  return {
    gold: sides.gold,
    ...sortOut(sides.system, options),
    rules,
    leftOut,
    unjudged,
    trimmed,
    respellings,
    infersClasses,
    givesIdsAlone:
      ofSystem.all.length > 0 &&
      ofSystem.all.every(({ mention }) => mention.unlocated === 'idOnly'),
  };
}

/** Divides a system's annotations by how they are scored. */
function sortOut(all: Annotation[], { minConfidence = -Infinity }: ScoringChoices) {
  const isUnder = ({ mention }: Annotation) =>
    (mention.provenance?.confidence ?? Infinity) < minConfidence;
  const [system, misplaced, underThreshold]: Annotation[][] = [[], [], []];
  for (const annotation of all) {
    const kept = isPlaced(annotation.mention) ? system : misplaced;
    (minConfidence > -Infinity && isUnder(annotation) ? underThreshold : kept).push(annotation);
  }
  return { system, misplaced, underThreshold };
}

/** Each side is filtered by its own links, as it is for one class. */
function withinBranches({ gold, system }: GoldAndSystem, { knowledgeBase }: IdRules) {
  const isInside = ({ ids }: Annotation) => knowledgeBase?.branches?.includesLink(ids) ?? true;
  return { gold: gold.filter(isInside), system: system.filter(isInside) };
}

/** Returns a corpus's annotations, sorted by document id and offset. */
function annotationsOf(
  corpus: Corpus,
  omitted: ReadonlySet<string>,
  prepare: (copy: Document) => Document,
  canonicalLink: (written: string[]) => CanonicalLink,
): Annotation[] {
  const inCopy = (copy: Document) => {
    const document = prepare(copy);
    return document.mentions.map(
      (mention) => new Annotation(mention, document, canonicalLink(linkedIds(mention))),
    );
  };
  const documents = [...corpus.documents]
    .filter(([id]) => !omitted.has(id))
    .sort(([a], [b]) => compareText(a, b));
  return concatMap(documents, ([, copies]) => {
    const annotations = copies.length === 1 ? inCopy(copies[0]) : copies.flatMap(inCopy);
    return annotations.sort(compareAnnotations);
  });
}

/** Returns a function that makes links canonical. It caches single ids, which recur often. */
function linkCanonicalizer(rules: IdRules) {
  const canonicalLink = (written: string[]): CanonicalLink => {
    const ids = canonicalIds(written, rules);
    return { ids, linkKey: linkKeyOf(ids) };
  };
  const none = canonicalLink([]);
  // The corpora hold every id anyway, and a limit would empty the cache again and again.
  const single = memoize((id: string) => canonicalLink([id]), { capacity: Infinity });
  return (written: string[]) => {
    if (written.length > 1) {
      return canonicalLink(written);
    }
    return written.length === 1 ? single(written[0]) : none;
  };
}

/**
 * Gives a document without text the text of another with its id, if any. Its offsets count code
 * points, and can be converted only with a text.
 */
function supplyText(document: Document, own: Corpus, other: Corpus): Document {
  if (document.text !== undefined) {
    return document;
  }
  const withOwnText = documentWithText(own, document.id) ?? documentWithText(other, document.id);
  if (withOwnText?.text === undefined) {
    return document;
  }
  const source = { ...withOwnText.source, annotationPath: document.source?.annotationPath };
  return { ...withText(document, withOwnText.text), source };
}

/**
 * Sorts by offset. At the same span the most confident mention comes first, then the first in the
 * file.
 */
function compareAnnotations(a: Annotation, b: Annotation): number {
  return (
    compareMentions(a.mention, b.mention) ||
    compareText(a.spanKey, b.spanKey) ||
    confidenceOf(b) - confidenceOf(a)
  );
}

function confidenceOf({ mention }: Annotation): number {
  return mention.provenance?.confidence ?? 1;
}
