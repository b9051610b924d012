import { canonicalIds, type IdRules } from '../kb/idRules';
import { type Document, withText } from '../model/document';
import { linkedIds, type Mention } from '../model/mention';
import { spansKey } from '../text/span';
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
      .filter(({ mention }) => className === undefined || mention.className === className);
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
