import { canonicalIds, rulesFor, type IdRules } from '../kb/idRules';
import { type Document, withText } from '../model/document';
import { compareMentions, linkedIds, type Mention } from '../model/mention';
import { concatMap, memoize } from '../text/collections';
import { compareSpans, extent, type Span, spansKey } from '../text/span';
import { compareText } from '../text/strings';
import { classNamesOf, type Corpus, documentWithText, mentionsOf } from './corpus';

/** A link in the form in which it is compared. Mentions share it. */
interface CanonicalLink {
  /** Canonical and sorted. None for NIL and for no link. */
  ids: readonly string[];
  /** See `linkKeyOf`. */
  linkKey: string;
}

/** A mention in the form in which it is compared. */
export class Annotation implements CanonicalLink {
  readonly ids: readonly string[];
  readonly linkKey: string;
  private knownSpanKey: string | undefined = undefined;

  constructor(
    readonly mention: Mention,
    /** The copy of the document that holds the mention. */
    readonly document: Document,
    { ids, linkKey }: CanonicalLink,
  ) {
    this.ids = ids;
    this.linkKey = linkKey;
  }

  /** See `spanKeyOf`. It is made on demand, as the measures do without it. */
  get spanKey(): string {
    this.knownSpanKey ??= spanKeyOf(this.document.id, this.mention.spans);
    return this.knownSpanKey;
  }
}

/** Each is sorted, so that not even a sum's last digit depends on the order of the input. */
export interface Sides {
  gold: Annotation[];
  system: Annotation[];
}

export interface PreparedSides<Rules extends IdRules = IdRules> extends Sides {
  /** Those by which the ids of these two sides were made canonical. */
  rules: Rules;
}

export interface ScoringOptions extends IdRules {
  /** Scores only the mentions of this class. */
  className?: string;
}

/** The mentions of the gold and of one system that count. */
export function prepareSides<Options extends ScoringOptions>(
  gold: Corpus,
  system: Corpus,
  options: Options,
): PreparedSides<Options> {
  const rules = rulesFor(options, mentionsOf(gold).concat(mentionsOf(system)));
  const allGold = annotationsOf(gold, system, rules);
  const allSystem = annotationsOf(system, gold, rules);
  const unsure = new Set(
    allGold.filter(({ mention }) => mention.status === 'NOT_SURE').map(({ spanKey }) => spanKey),
  );
  const select = (annotations: Annotation[], className: string | undefined) => {
    const sure =
      unsure.size === 0 ? annotations : annotations.filter(({ spanKey }) => !unsure.has(spanKey));
    return className === undefined
      ? sure
      : sure.filter(({ mention }) => mention.className === className);
  };
  // Many linkers know one kind of thing and name no class. Narrowing them would leave nothing.
  const systemClass = classNamesOf(system).length > 0 ? options.className : undefined;
  return {
    gold: select(allGold, options.className),
    system: select(allSystem, systemClass),
    rules,
  };
}

/** By document id, then in text order. */
function annotationsOf(corpus: Corpus, other: Corpus, rules: IdRules): Annotation[] {
  const canonicalLink = linkCanonicalizer(rules);
  const inCopy = (copy: Document) => {
    const document = supplyText(copy, corpus, other);
    return document.mentions.map(
      (mention) => new Annotation(mention, document, canonicalLink(linkedIds(mention))),
    );
  };
  const documents = [...corpus.documents].sort(([a], [b]) => compareText(a, b));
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
  const donor = documentWithText(own, document.id) ?? documentWithText(other, document.id);
  if (donor?.text === undefined) {
    return document;
  }
  const source = { ...donor.source, annotationPath: document.source?.annotationPath };
  return { ...withText(document, donor.text), source };
}

/** Equal for the same spans of the same document. */
export function spanKeyOf(documentId: string, spans: readonly Span[]): string {
  return `${spansKey(spans)} ${documentId}`;
}

/** Equal for canonical ids that mean the same. NIL and no link are alike here, as in neleval. */
export function linkKeyOf(ids: readonly string[]): string {
  return JSON.stringify(ids);
}

/** The reverse of `linkKeyOf`. */
export function idsOfLink(linkKey: string): string[] {
  return JSON.parse(linkKey) as string[];
}

export const NO_CONCEPT = linkKeyOf([]);

/** As in neleval, all NILs without a cluster are one cluster, and all mentions without a link another. */
export function clusterKey({ mention: { link }, linkKey }: Annotation): string {
  return link?.kind === 'nil' ? `NIL ${link.cluster ?? ''}` : linkKey;
}

/** The order of `Sides`, as far as the place says: by document, start and end. */
export function comparePlaces(a: Annotation, b: Annotation): number {
  return (
    compareText(a.document.id, b.document.id) ||
    compareSpans(extent(a.mention.spans), extent(b.mention.spans))
  );
}

/** Text order within a document. On one span, the most confident comes first. */
function compareAnnotations(a: Annotation, b: Annotation): number {
  return (
    compareMentions(a.mention, b.mention) ||
    compareText(a.spanKey, b.spanKey) ||
    confidenceOf(b) - confidenceOf(a) ||
    compareText(clusterKey(a), clusterKey(b))
  );
}

function confidenceOf({ mention }: Annotation): number {
  return mention.provenance?.confidence ?? 1;
}
