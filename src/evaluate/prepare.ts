// Picks out the mentions that count, and puts them in the form in which they are compared.
import { canonicalIds, rulesFor, type IdRules } from '../kb/idRules';
import { type Document, withText } from '../model/document';
import { compareMentions, isPlaced, linkedIds, type Mention } from '../model/mention';
import { concatMap, memoize } from '../util/collections';
import { compareText } from '../util/strings';
import { Annotation, type CanonicalLink, linkKeyOf, type GoldAndSystem } from './annotations';
import { withImplied, type ScoringChoices } from './choices';
import { classRespellings, classTest, narrowToClass, sharesClasses } from './classes';
import { classNamesOf, type Corpus, documentWithText, mentionsOf } from './corpus';
import {
  isSuggestion,
  judgedSpans,
  type Unjudged,
  unjudgedDocuments,
  withinEvaluatedSpans,
} from './judged';
import { MentionNormalizer } from './normalize';

export interface PreparedMentions<Rules extends IdRules = IdRules> extends GoldAndSystem {
  /** Those by which the ids of these two sides were made canonical. */
  rules: Rules;
  /** The system's mentions that are not on their words. They are extra, and are not in `system`. */
  misplaced: Annotation[];
  /** How many spans of the gold are left out on both sides. */
  leftOut: { unsure: number; suggestions: number };
  unjudged: Unjudged;
  /** How many mentions of each side had blanks at an edge. */
  trimmed: { gold: number; system: number };
  /** For each unusual spelling of a class, the one that took its place. */
  respellings: ReadonlyMap<string, string>;
  /** Whether the gold has classes, and the system none of them. */
  infersClasses: boolean;
}

export interface ScoringOptions extends IdRules, ScoringChoices {}

/** For the gold and one system. Other systems play no part, so that none changes another's score. */
export function prepareMentions<Options extends ScoringOptions>(
  gold: Corpus,
  system: Corpus,
  given: Options,
): PreparedMentions<Options> {
  const options = withImplied(given);
  const { className, literal, knowledgeBase } = options;
  const unjudged = unjudgedDocuments(gold, system, options);
  const rules = rulesFor(options, mentionsOf(gold).concat(mentionsOf(system)));
  const respellings = literal ? new Map<string, string>() : classRespellings(gold, system);
  const annotate = (own: Corpus, other: Corpus, omitted: string[]) => {
    const normalizer = new MentionNormalizer(respellings, rules);
    const prepare = (copy: Document) => {
      const document = supplyText(copy, own, other);
      return literal ? document : normalizer.normalize(document);
    };
    return {
      all: annotationsOf(own, new Set(omitted), prepare, rules),
      trimmed: normalizer.trimmed,
    };
  };
  const ofGold = annotate(gold, system, []);
  const ofSystem = annotate(system, gold, [...unjudged.inGold, ...unjudged.inSystem]);
  const isUnreviewed = (mention: Mention) => !options.unreviewed && isSuggestion(mention, gold);
  const inScope = literal ? ofSystem.all : withinEvaluatedSpans(ofSystem.all, gold);
  const { leftOut, ...judged } = judgedSpans({ gold: ofGold.all, system: inScope }, isUnreviewed);
  const isComparable = literal === true || sharesClasses(gold, system);
  const sides =
    className === undefined
      ? judged
      : narrowToClass(judged, {
          isComparable,
          knowledgeBase,
          isWanted: classTest(className, literal),
        });
  const infersClasses = !isComparable && classNamesOf(gold).length > 0;
  const trimmed = { gold: ofGold.trimmed, system: ofSystem.trimmed };
  const placed = sides.system.filter(({ mention }) => isPlaced(mention));
  const misplaced = sides.system.filter(({ mention }) => !isPlaced(mention));
  return {
    gold: sides.gold,
    system: placed,
    misplaced,
    rules,
    leftOut,
    unjudged,
    trimmed,
    respellings,
    infersClasses,
  };
}

/** By document id, then in text order. */
function annotationsOf(
  corpus: Corpus,
  omitted: ReadonlySet<string>,
  prepare: (copy: Document) => Document,
  rules: IdRules,
): Annotation[] {
  const canonicalLink = linkCanonicalizer(rules);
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

/** A corpus has far fewer links than mentions, so each link to one concept is worked out once. */
function linkCanonicalizer(rules: IdRules) {
  const canonicalLink = (written: string[]): CanonicalLink => {
    const ids = canonicalIds(written, rules);
    return { ids, linkKey: linkKeyOf(ids) };
  };
  const none = canonicalLink([]);
  const single = memoize((id: string) => canonicalLink([id]));
  return (written: string[]) => {
    if (written.length > 1) {
      return canonicalLink(written);
    }
    return written.length === 1 ? single(written[0]) : none;
  };
}

/** Offsets without a text count code points, and can only be compared once they have one. */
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

/** Text order within a document. On one span, the most confident comes first, and then the first written. */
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
