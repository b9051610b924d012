import { canonicalIds, type IdRules } from '../kb/idRules';
import { type Document, withText } from '../model/document';
import { compareMentions, linkedIds, type Mention } from '../model/mention';
import { spansKey } from '../text/span';
import { compareText } from '../text/strings';
import { classNamesOf, type Corpus, documentsOf, documentWithText } from './corpus';

/** A mention in the form in which it is compared. */
export interface Annotation {
  mention: Mention;
  /** The copy of the document that holds the mention. */
  document: Document;
  /** Equal for the same spans of the same document. */
  spanKey: string;
  /** Canonical and sorted. None for NIL and for no link. */
  ids: string[];
}

/** Each is sorted, so that not even a sum's last digit depends on the order of the input. */
export interface Sides {
  gold: Annotation[];
  system: Annotation[];
}

export interface ScoringOptions extends IdRules {
  /** Scores only the mentions of this class. */
  className?: string;
}

/** The mentions of the gold and of one system that count. */
export function prepareSides(gold: Corpus, system: Corpus, options: ScoringOptions): Sides {
  const allGold = annotationsOf(gold, system, options);
  const allSystem = annotationsOf(system, gold, options);
  const unsure = new Set(
    allGold.filter(({ mention }) => mention.status === 'NOT_SURE').map(({ spanKey }) => spanKey),
  );
  const select = (annotations: Annotation[], className: string | undefined) =>
    annotations
      .filter(({ spanKey }) => !unsure.has(spanKey))
      .filter(({ mention }) => className === undefined || mention.className === className)
      .sort(compareAnnotations);
  // Many linkers know one kind of thing and name no class. Narrowing them would leave nothing.
  const systemClass = classNamesOf(system).length > 0 ? options.className : undefined;
  return { gold: select(allGold, options.className), system: select(allSystem, systemClass) };
}

function annotationsOf(corpus: Corpus, other: Corpus, rules: IdRules): Annotation[] {
  return documentsOf(corpus).flatMap((copy) => {
    const document = supplyText(copy, corpus, other);
    return document.mentions.map((mention) => ({
      mention,
      document,
      spanKey: `${spansKey(mention.spans)} ${document.id}`,
      ids: canonicalIds(linkedIds(mention), rules),
    }));
  });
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

/** Equal for links that mean the same. NIL and no link are alike here, as they are in neleval. */
export function linkKey({ ids }: Pick<Annotation, 'ids'>): string {
  return JSON.stringify(ids);
}

/** As in neleval, all NILs without a cluster are one cluster, and all mentions without a link another. */
export function clusterKey(annotation: Annotation): string {
  const { link } = annotation.mention;
  return link?.kind === 'nil' ? `NIL ${link.cluster ?? ''}` : linkKey(annotation);
}

/** Text order. On one span, the most confident comes first. */
function compareAnnotations(a: Annotation, b: Annotation): number {
  const confidence = ({ mention }: Annotation) => mention.provenance?.confidence ?? 1;
  return (
    compareText(a.document.id, b.document.id) ||
    compareMentions(a.mention, b.mention) ||
    compareText(a.spanKey, b.spanKey) ||
    confidence(b) - confidence(a) ||
    compareText(clusterKey(a), clusterKey(b))
  );
}
