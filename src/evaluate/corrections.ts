import * as v from 'valibot';
import { spansFromStored, spanToStored, storedMentionEntries } from '../formats/storedMention';
import { canonicalId, type IdRules } from '../kb/idRules';
import type { Document } from '../model/document';
import { compareMentions, linkTo, type Mention } from '../model/mention';
import { nonEmptyString } from '../text/json';
import { Offsets } from '../text/offsets';
import { quote, spansKey, type Span } from '../text/span';
import { collapseSpace, shorten } from '../text/strings';
import type { Corpus } from './corpus';
import type { GoldEdit } from './fixes';

const { spans, ids, nil } = storedMentionEntries;
const words = { spans, text: v.optional(v.string()), class: v.optional(v.string()) };
const remarks = { author: v.optional(v.string()), note: v.optional(v.string()) };

/** One line of a corrections file. Offsets count code points. Users' files depend on these keys. */
export const correctionSchema = v.variant('action', [
  v.strictObject({
    action: v.literal('edit'),
    document: v.string(),
    remove: v.optional(v.strictObject(words)),
    add: v.optional(v.strictObject({ ...words, ids, nil })),
    ...remarks,
  }),
  v.strictObject({
    action: v.literal('sameIds'),
    ids: v.pipe(v.array(nonEmptyString), v.minLength(2, 'needs two ids')),
    ...remarks,
  }),
]);

export type Correction = v.InferOutput<typeof correctionSchema>;
type Edit = Extract<Correction, { action: 'edit' }>;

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

/** The corpus with its corrections made, in order. `onMiss` hears of each that does not fit, and why. */
export function corrected<Entry extends { record: Correction }>(
  corpus: Corpus,
  entries: readonly Entry[],
  onMiss: (entry: Entry, cause: string) => void,
): Corpus {
  const documents = new Map(corpus.documents);
  for (const entry of entries) {
    const { record } = entry;
    if (record.action === 'edit') {
      const copies = documents.get(record.document);
      const result = copies
        ? edited(copies, record)
        : `the gold has no document "${record.document}"`;
      if (typeof result === 'string') {
        onMiss(entry, result);
      } else {
        documents.set(record.document, result);
      }
    }
  }
  return { ...corpus, documents };
}

/** The copies of one document after an edit, or why it does not fit them. */
function edited(copies: Document[], { remove, add, author, note }: Edit): Document[] | string {
  const [{ text }] = copies;
  const offsets = new Offsets(text ?? '', 'codePoints');
  const spansOf = (part: NonNullable<Edit['remove']>) =>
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
  const isRemoved = ({ spans: own, className }: Mention) =>
    remove !== undefined &&
    spansKey(own) === spansKey(spansOf(remove)) &&
    className === remove.class;
  if (remove && !copies.some(({ mentions }) => mentions.some(isRemoved))) {
    return 'the gold no longer has the mention that this corrects';
  }
  const added: Mention[] = [];
  if (add) {
    const cluster = typeof add.nil === 'string' ? { cluster: add.nil } : {};
    added.push({
      spans: spansOf(add),
      className: add.class,
      status: 'REVIEWED',
      link: add.ids ? linkTo(...add.ids) : { kind: 'nil', ...cluster },
      meanings: [],
      provenance: { author },
      note,
    });
  }
  return copies.map((copy) => {
    const kept = copy.mentions.filter((mention) => !isRemoved(mention));
    return { ...copy, mentions: [...kept, ...added].sort(compareMentions) };
  });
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
