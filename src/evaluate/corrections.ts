import * as v from 'valibot';
import { spansFromStored, spanToStored, mentionJsonEntries } from '../formats/mentionJson';
import { canonicalId, type IdRules } from '../kb/idRules';
import type { Document } from '../model/document';
import { compareMentions, linkTo, type Mention } from '../model/mention';
import { nonEmptyString } from '../io/json';
import { Offsets } from '../text/offsets';
import { overlaps, quote, spansKey, type Span } from '../text/span';
import { collapseSpace, shorten } from '../util/strings';
import { sameClass } from './classes';
import type { Corpus } from './corpus';
import { trimmedSpans } from './trimSpans';
import { isSameLink, type GoldEdit } from './fixes';
import { hasDecisions, isSuggestion } from './judged';

const { spans, ids, nil } = mentionJsonEntries;
const words = { spans, text: v.optional(v.string()), class: v.optional(v.string()) };
const remarks = { author: v.nullish(v.string()), note: v.nullish(v.string()) };

/** A user's own key is harmless, unless it holds a mention: then it is "add" or "remove" misspelt. */
const hasNoStrayMention = (line: object) =>
  Object.entries(line).every(
    ([key, value]) => key === 'add' || key === 'remove' || !v.is(v.object({ spans }), value),
  );

/** One line of a corrections file. Offsets count code points. Users' files depend on these keys. */
export const correctionSchema = v.variant('action', [
  v.pipe(
    v.looseObject({
      action: v.literal('edit'),
      document: v.string(),
      remove: v.optional(v.strictObject(words)),
      add: v.optional(v.strictObject({ ...words, ids, nil })),
      ...remarks,
    }),
    v.check(
      (line) => hasNoStrayMention(line),
      'has a mention under a key other than "add" and "remove"',
    ),
  ),
  v.looseObject({
    action: v.literal('sameIds'),
    ids: v.pipe(v.array(nonEmptyString), v.minLength(2, 'needs two ids')),
    ...remarks,
  }),
]);

export type Correction = v.InferOutput<typeof correctionSchema>;
type Edit = Extract<Correction, { action: 'edit' }>;
type Words = NonNullable<Edit['remove']>;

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
    add?.link.kind === 'nil'
      ? { nil: add.link.cluster ?? (true as const) }
      : { ids: add?.link.ids };
  return {
    action: 'edit',
    document: documentId,
    remove: remove && store(remove),
    add: add && { ...store(add), ...link },
    author,
  };
}

/** Equal for corrections that do the same, whoever made them. */
export function correctionKey(correction: Correction): string {
  if (correction.action === 'sameIds') {
    return JSON.stringify(correction.ids.toSorted());
  }
  const { document, remove, add } = correction;
  const parts = [remove, add].map((part) => part && [part.spans, part.class]);
  return JSON.stringify([document, parts, add?.ids?.toSorted(), add?.nil]);
}

/** Whether two corrections are about some of the same words. */
export function overlap(a: Correction, b: Correction): boolean {
  if (a.action !== 'edit' || b.action !== 'edit' || a.document !== b.document) {
    return false;
  }
  const [ours, theirs] = [a, b].map(({ remove, add }) =>
    spansFromStored([...(remove?.spans ?? []), ...(add?.spans ?? [])]),
  );
  return ours.some((span) => theirs.some((other) => overlaps(span, other)));
}

/**
 * The corpus with its corrections made, in order, and those corrections, each once. A line can stand
 * twice, as after a merge, or be in the corpus already. `onMiss` hears of each that does not fit, and why.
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

/** The copies of one document after an edit, which are the same if it changes nothing, or why it does not fit. */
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
    const place = part && placeOf(spansOf(part));
    return copies
      .flatMap(({ mentions }) => mentions)
      .filter(
        ({ spans, className }) => sameClass(className, part?.class) && placeOf(spans) === place,
      );
  };
  const removed = mentionsAt(remove);
  const standing = mentionsAt(add).filter((mention) => !isSuggestion(mention, corpus));
  // One decision among a corpus's plain mentions would make suggestions of all the others.
  const status = hasDecisions(corpus) ? 'REVIEWED' : 'SELECTED';
  const added = add && mentionOf(edit, { spans: spansOf(add), status }, removed.at(0));
  const isThere = (mention: Mention) => isSameLink(mention.link, added?.link);
  if (remove && removed.length === 0) {
    const isDone = isRepeat || standing.some(isThere);
    return isDone ? copies : 'the gold no longer has the mention that this corrects';
  }
  // A later correction may have changed what a repeated line added the first time.
  const hasAdded = standing.some(isThere) || (isRepeat && !remove && standing.length > 0);
  if (hasAdded && removed.every((mention) => standing.includes(mention) && isThere(mention))) {
    return copies;
  }
  const staying = standing.filter((mention) => !removed.includes(mention));
  const fresh = staying.some(isThere) ? undefined : added;
  return copies.map((copy) => ({ ...copy, mentions: replacing(copy.mentions, removed, fresh) }));
}

/** The others keep their order, so that an export differs from the corpus only where it was corrected. */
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

/** It keeps what the corpus says about the mention that it replaces, such as its name in the file. */
function mentionOf(
  { add, author, note }: Edit,
  own: Pick<Mention, 'spans' | 'status'>,
  replaced?: Mention,
): Mention {
  const cluster = typeof add?.nil === 'string' ? { cluster: add.nil } : {};
  return {
    ...own,
    className: add?.class,
    link: add?.ids ? linkTo(...add.ids) : { kind: 'nil', ...cluster },
    meanings: [],
    provenance: { author: author ?? undefined },
    note: note ?? replaced?.note,
    metadata: replaced?.metadata,
  };
}

/** For each id that was declared the same as others, the one that stands for them all. */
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
