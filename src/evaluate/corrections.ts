// Corrections are edits to a gold corpus. They are stored in a separate file and applied on
// reading.

import { spansFromStored, spanToStored } from '../formats/mentionJson';
import { canonicalId, type IdRules } from '../kb/idRules';
import type { Document } from '../model/document';
import { compareMentions, linkTo, type Link, type Mention } from '../model/mention';
import { Offsets } from '../text/offsets';
import { extent, quote, spansKey, touches, type Span } from '../text/span';
import { collapseSpace, shorten } from '../util/strings';
import { sameClass } from './classes';
import type { Correction, Edit } from './correctionFormat';
import { correctionKey } from './correctionKeys';
import type { Corpus } from './corpus';
import { trimmedSpans } from './trimSpans';
import { changedAttributes, isSameLink, type GoldEdit } from './fixes';
import { hasDecisions, isSuggestion } from './judged';

export type { Correction, Edit };

type Words = NonNullable<Edit['remove']>;

/** Converts an edit to its stored form. */
export function toCorrection(
  { documentId, remove, add }: GoldEdit,
  text: string | undefined,
  author: string | undefined,
): Correction {
  const offsets = new Offsets(text ?? '', 'codePoints');
  const store = (part: { spans: Span[]; className?: string }) => ({
    spans: part.spans.map((span) => spanToStored(offsets.toFile(span))),
    text: text === undefined ? undefined : quote(text, part.spans),
    class: part.className,
  });
  const link =
    add?.link?.kind === 'concepts'
      ? { ids: add.link.ids }
      : { nil: add?.link?.cluster ?? add?.link !== undefined };
  const attributes = add?.attributes && { attributes: add.attributes };
  return {
    action: 'edit',
    document: documentId,
    remove: remove && store(remove),
    add: add && { ...store(add), ...link, ...attributes },
    author,
  };
}

/**
 * Applies corrections in order, and returns the new corpus and the distinct corrections that took
 * effect. Repeated lines and edits that the corpus already contains are harmless. `onMiss` is
 * called, with the reason, for each correction that cannot be applied.
 */
export function corrected<Entry extends { record: Correction }>(
  corpus: Corpus,
  entries: readonly Entry[],
  onMiss: (entry: Entry, cause: string) => void,
): { corpus: Corpus; corrections: Correction[] } {
  const documents = new Map(corpus.documents);
  const made = new Map<string, Correction>();
  for (const entry of entries) {
    const { record } = entry;
    const key = correctionKey(record);
    if (record.action === 'sameIds') {
      made.set(key, record);
      continue;
    }
    const copies = documents.get(record.document);
    const result = copies
      ? edited(copies, record, { corpus, isRepeat: made.has(key) })
      : `the gold has no document "${record.document}"`;
    if (typeof result === 'string') {
      onMiss(entry, result);
    } else if (result !== copies) {
      documents.set(record.document, result);
      made.set(key, record);
    }
  }
  return { corpus: { ...corpus, documents }, corrections: [...made.values()] };
}

/**
 * Applies an edit to the documents with one id. Returns the same array if nothing changes, and an
 * error message if the edit cannot be applied.
 */
function edited(
  copies: Document[],
  edit: Edit,
  { corpus, isRepeat }: { corpus: Corpus; isRepeat: boolean },
): Document[] | string {
  const { remove, add } = edit;
  const text = copies.find((copy) => copy.text !== undefined)?.text;
  const offsets = new Offsets(text ?? '', 'codePoints');
  const spansOf = (part: Words) =>
    spansFromStored(part.spans).map((span) => offsets.fromFile(span));
  for (const part of [remove, add]) {
    if (
      text !== undefined &&
      part?.text !== undefined &&
      collapseSpace(quote(text, spansOf(part))) !== collapseSpace(part.text)
    ) {
      return `the text no longer has "${shorten(part.text)}" at that place`;
    }
  }
  const placeOf = (spans: Span[]) => spansKey(trimmedSpans(text, spans));
  const mentionsAt = (part: Words | undefined) => {
    if (!part) {
      return [];
    }
    const [place, whole] = [placeOf(spansOf(part)), extent(spansOf(part))];
    // The first test only saves time, in a document with many mentions and corrections.
    const isAtPlace = ({ spans, className }: Mention) =>
      touches(extent(spans), whole) && sameClass(className, part.class) && placeOf(spans) === place;
    return copies.flatMap(({ mentions }) => mentions.filter(isAtPlace));
  };
  const removed = mentionsAt(remove);
  const standing = mentionsAt(add).filter((mention) => !isSuggestion(mention, corpus));
  const status = statusOf(add, corpus);
  const added = add && mentionOf(edit, { spans: spansOf(add), status }, removed.at(0));
  const isThere = ({ link, attributes }: Mention) =>
    isSameLink(link, added?.link) &&
    JSON.stringify(changedAttributes(attributes)) ===
      JSON.stringify(changedAttributes(attributes, add?.attributes));
  if (remove && removed.length === 0) {
    const isDone = isRepeat || standing.some(isThere);
    return isDone ? copies : 'the gold no longer has the mention that this corrects';
  }
  // A repeated line counts as applied even if a later correction changed the mention it added.
  const hasAdded = standing.some(isThere) || (isRepeat && !remove && standing.length > 0);
  if (hasAdded && removed.every((mention) => standing.includes(mention) && isThere(mention))) {
    return copies;
  }
  const staying = standing.filter((mention) => !removed.includes(mention));
  const fresh = staying.some(isThere) ? undefined : added;
  return copies.map((copy) => ({ ...copy, mentions: replacing(copy.mentions, removed, fresh) }));
}

/** In a corpus without decisions, one REVIEWED mention would turn all others into suggestions. */
function statusOf(add: Edit['add'], corpus: Corpus): Mention['status'] {
  if (linkOfAdded(add)) {
    return hasDecisions(corpus) ? 'REVIEWED' : 'SELECTED';
  }
  return hasDecisions(corpus) && add?.class ? 'REVIEWED' : 'TO_DISAMBIGUATE';
}

function linkOfAdded(add: Edit['add']): Link | undefined {
  if (add?.ids) {
    return linkTo(...add.ids);
  }
  const cluster = typeof add?.nil === 'string' ? { cluster: add.nil } : {};
  return add?.nil === false ? undefined : { kind: 'nil', ...cluster };
}

/** Keeps the order of the other mentions, so that an export differs only where it was corrected. */
function replacing(mentions: Mention[], removed: Mention[], added: Mention | undefined): Mention[] {
  const kept = mentions.filter((mention) => !removed.includes(mention));
  if (!added) {
    return kept;
  }
  const replaced = mentions.findIndex((mention) => removed.includes(mention));
  const index =
    replaced >= 0 ? replaced : kept.findLastIndex((one) => compareMentions(one, added) <= 0) + 1;
  return kept.toSpliced(index, 0, added);
}

/**
 * Builds the added mention. It inherits the replaced mention's metadata, such as its id in the
 * file.
 */
function mentionOf(
  { add, author, note }: Edit,
  own: Pick<Mention, 'spans' | 'status'>,
  replaced?: Mention,
): Mention {
  const attributes = changedAttributes(replaced?.attributes, add?.attributes);
  return {
    ...own,
    className: add?.class,
    link: linkOfAdded(add),
    meanings: [],
    provenance: { author: author ?? undefined },
    ...(attributes && { attributes }),
    note: note ?? replaced?.note,
    metadata: replaced?.metadata,
  };
}

/** Maps each id in a `sameIds` correction to one representative of its group. */
export function sameIdsOf(corrections: readonly Correction[], rules: IdRules): Map<string, string> {
  const sameAs = new Map<string, string>();
  for (const correction of corrections.filter((candidate) => candidate.action === 'sameIds')) {
    const members = correction.ids.map((id) => canonicalId(id, { ...rules, sameAs }));
    for (const [id, leader] of sameAs) {
      sameAs.set(id, members.includes(leader) ? members[0] : leader);
    }
    members.forEach((member) => sameAs.set(member, members[0]));
  }
  return sameAs;
}
