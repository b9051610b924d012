import { TextPlacer } from '../formats/textPlacer';
import { canonicalIds, prefixNote, rulesFor, type IdRules } from '../kb/idRules';
import { type Document, documentKey } from '../model/document';
import { linkedIds, type Attributes, type Mention } from '../model/mention';
import type { Scheme } from '../model/scheme';
import { groupBy } from '../util/collections';
import type { ReportProblem } from '../util/problems';
import { spansKey } from '../text/span';
import { compareText, counted, isSameText } from '../util/strings';
import { attributesOf } from './attributes';
import { hasRelations, inIdsOf, sharedRelations } from './relations';
import { trimmedSpansOf } from '../evaluate/trimSpans';
import type { Notice } from '../evaluate/report';

interface Annotator {
  /** Unique among the annotators. */
  name: string;
  /** The documents that this annotator worked on, with the mentions to compare. Ids may repeat. */
  documents: Document[];
}

/** One annotator's mention, or rejection, at one span. */
export interface Mark {
  annotator: string;
  mention: Mention;
  /** Canonical ids, sorted. Empty for NIL and for an unlinked mention. */
  ids: string[];
  /** As `attributesOf` gives them. */
  attributes: Attributes;
  /**
   * Set if no annotator with this type of file uses attributes, so the format may not support them.
   */
  lacksAttributes?: boolean;
}

/** A document with the work of its annotators. */
export interface SharedText extends Pick<Document, 'id' | 'text' | 'metadata'> {
  /** The file of one annotator's copy, if the text has a file of its own. */
  textPath?: string;
  /** The annotators' names, sorted. */
  annotators: string[];
  marks: Mark[];
}

interface SharingOptions extends IdRules {
  scheme?: Scheme;
  /** Keeps the documents that have one annotator. They can be merged, though not compared. */
  keepsSingles?: boolean;
}

interface Copy extends Document {
  annotator: string;
}

/**
 * Groups the annotators' copies of each document, with notices about those that cannot be compared.
 * `report` is called for each mention that does not fit another annotator's text.
 */
export function shareTexts(
  annotators: Annotator[],
  options: SharingOptions,
  report: ReportProblem,
) {
  const { scheme, keepsSingles, ...given } = options;
  const all = annotators
    .flatMap(({ name, documents }) => documents.map((copy) => ({ ...copy, annotator: name })))
    .sort((a, b) => compareText(a.annotator, b.annotator));
  const rules = rulesFor(
    given,
    all.flatMap(({ mentions }) => mentions),
  );
  const hasAttributes = ({ mentions }: Copy) =>
    mentions.some((mention) => Object.keys(attributesOf(mention, scheme)).length > 0);
  const supports = {
    attributes: annotatorsSupporting(all, hasAttributes),
    relations: annotatorsSupporting(all, hasRelations),
  };
  const sharing = { rules, scheme, placer: new TextPlacer(report), supports };
  const texts: SharedText[] = [];
  const alone: Copy[] = [];
  const disputed: { id: string; count: number }[] = [];
  const notices: Notice[] = [];
  const differing: string[] = [];
  const byDocument = [...groupBy(all, ({ id }) => documentKey(id))];
  for (const [, copies] of byDocument.sort(([a], [b]) => compareText(a, b))) {
    const fault = textFault(copies);
    if (!keepsSingles && copies.every(({ annotator }) => annotator === copies[0].annotator)) {
      alone.push(copies[0]);
    } else if (fault) {
      differing.push(copies[0].id);
      notices.push({ severity: 'warning', message: `${copies[0].id} is left out: ${fault}.` });
    } else {
      const { shared, disputedRelations: count } = shareText(copies, sharing);
      texts.push(shared);
      disputed.push({ id: shared.id, count });
    }
  }
  for (const [name, copies] of groupBy(alone, ({ annotator }) => annotator)) {
    const message = `Only ${name} has worked on ${documentList(copies)}: not compared.`;
    notices.push({ severity: 'info', message });
  }
  const prefixes = prefixNote(rules);
  if (prefixes !== undefined) {
    notices.push({ severity: 'info', message: prefixes });
  }
  const leftOut = [...alone.map(({ id }) => id), ...differing];
  return { texts, leftOut, notices: [...relationsNotice(disputed), ...notices] };
}

interface Sharing {
  rules: IdRules;
  scheme?: Scheme;
  placer: TextPlacer;
  supports: Record<'attributes' | 'relations', Set<string>>;
}

function shareText(given: Copy[], { rules, scheme, placer, supports }: Sharing) {
  const { id, text, source } = given.find(hasText) ?? given[0];
  const copies = given.map((copy) => {
    const { mentions } = text === undefined || hasText(copy) ? copy : placer.giveText(copy, text);
    const trimmed = mentions.map((mention) => {
      const spans = trimmedSpansOf(text, mention);
      return spans === mention.spans ? mention : { ...mention, spans };
    });
    return { ...copy, mentions: trimmed };
  });
  const withRelations = copies.filter(({ annotator }) => supports.relations.has(annotator));
  const sources = withRelations.length > 0 ? withRelations : [copies.find(hasText) ?? copies[0]];
  const { metadata, disputed } = sharedRelations(sources);
  const withGoldId = inIdsOf(sources[0]);
  const marks = copies.flatMap(({ annotator, mentions }) =>
    mentions.map((mention) => ({
      annotator,
      mention: annotator === sources[0].annotator ? mention : withGoldId(mention),
      ids: canonicalIds(linkedIds(mention), rules),
      attributes: attributesOf(mention, scheme),
      lacksAttributes: !supports.attributes.has(annotator),
    })),
  );
  const annotators = [...new Set(copies.map(({ annotator }) => annotator))];
  return {
    shared: { id, text, textPath: source?.textPath, metadata, annotators, marks },
    disputedRelations: disputed,
  };
}

/**
 * Returns the annotators whose files can hold a feature: those with the same file extension as
 * someone who uses it.
 */
function annotatorsSupporting(copies: Copy[], uses: (copy: Copy) => boolean): Set<string> {
  const kindOf = ({ source }: Copy) => /[^./\\]*$/.exec(source?.annotationPath ?? '')?.[0];
  const kinds = new Set(copies.filter(uses).map(kindOf));
  return new Set(copies.filter((copy) => kinds.has(kindOf(copy))).map((copy) => copy.annotator));
}

function relationsNotice(texts: { id: string; count: number }[]): Notice[] {
  const disputed = texts.filter(({ count }) => count > 0);
  const count = disputed.reduce((total, text) => total + text.count, 0);
  const message =
    `Not all annotators have ${counted(count, 'relation or event', 'relations or events')} of ` +
    `${documentList(disputed)}. Those are not adjudicated, and a merged gold leaves them out.`;
  return count > 0 ? [{ severity: 'warning', message }] : [];
}

/** Formats a list as in "4 documents (a, b, c, …)". */
export function documentList(documents: { id: string }[]): string {
  const ids = documents.slice(0, 4).map(({ id }, index) => (index < 3 ? id : '…'));
  return `${counted(documents.length, 'document')} (${ids.join(', ')})`;
}

/** Whether several annotators have worked on a text, so that it counts for their agreement. */
export function isShared({ annotators }: Pick<SharedText, 'annotators'>): boolean {
  return annotators.length > 1;
}

export function marksBySpan(marks: Mark[]): Mark[][] {
  return [...groupBy(marks, ({ mention }) => spansKey(mention.spans)).values()];
}

/** False for a rejection, which records that there is no mention. */
export function isMention({ mention }: Mark): boolean {
  return mention.status !== 'REJECTED';
}

export function isUnsure({ mention }: Mark): boolean {
  return mention.status === 'NOT_SURE';
}

function hasText(copy: Copy): copy is Copy & { text: string } {
  return copy.text !== undefined;
}

/**
 * Returns an error message if the copies' texts differ, so that their offsets are not comparable.
 */
function textFault(copies: Copy[]): string | undefined {
  const [first, ...others] = copies.filter(hasText);
  const other = others.find(({ text }) => !isSameText(text, first.text));
  if (!other) {
    return undefined;
  }
  const line = firstDifferingLine(first.text, other.text);
  return `the texts of ${first.annotator} and ${other.annotator} differ, first on line ${line}`;
}

function firstDifferingLine(a: string, b: string): number {
  const [plainA, plainB] = [a, b].map((text) => text.replace(/\s/g, ' ').trimEnd());
  let offset = 0;
  while (offset < plainA.length && plainA[offset] === plainB[offset]) {
    offset++;
  }
  return a.slice(0, offset).split('\n').length;
}
