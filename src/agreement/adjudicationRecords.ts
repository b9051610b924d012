import { createHash } from 'node:crypto';
import * as v from 'valibot';
import { toStored } from '../formats/mentionJson';
import type { Mention } from '../model/mention';
import { collapseSpace } from '../util/strings';
import { quote, spansKey } from '../text/span';
import type { Question } from './adjudication';
import { attributesOf } from './attributes';
import type { Mark } from './texts';

// The mentions of a gold set. Each keeps in its metadata what the annotators said.

const NAMESPACE = 'referent-adjudication';
const VERSION = 1;

/** The part of the metadata that is read again. */
const traceSchema = v.object({
  version: v.literal(VERSION),
  outcome: v.optional(v.string()),
  /** The spans in question, so that a mention still answers for them after it has been resized. */
  places: v.array(v.string()),
  /** Only on what was merged without a person. It stops matching once a person changes that. */
  checksum: v.optional(v.string()),
});

type Unplaced = Omit<Mention, 'spans'>;

/**
 * What the gold holds until a person decides: the unanimous answer, or else "not sure", which
 * Evaluate leaves out on both sides.
 */
export function mergedMentions(question: Question, text: string): Mention[] {
  const isAgreed = question.opinions.length === 1;
  const [{ mentions, marks }] = question.opinions;
  // Where all say that there is no mention, one of their rejections stands for them.
  const agreed = mentions.length > 0 ? mentions : marks.slice(0, 1).map(({ mention }) => mention);
  const merged = isAgreed
    ? agreed.map((mention) => asAgreed(mention, marks))
    : everyPlace(question, 'NOT_SURE');
  return merged.map((mention) => {
    const checksum = checksumOf(mention, quote(text, mention.spans));
    return withTrace(mention, question, { outcome: isAgreed ? 'agreed' : 'open', checksum });
  });
}

/** A person's answer. No mentions stand for "no mention". */
export function adjudicatedMentions(
  question: Question,
  answer: Mention[],
  author: string | undefined,
): Mention[] {
  const mentions = answer.length > 0 ? answer : everyPlace(question, 'REJECTED');
  return mentions.map((mention) => {
    const decided = { ...asReviewed(mention), meanings: [], provenance: { author } };
    return withTrace(decided, question, { outcome: 'adjudicated' });
  });
}

/** Whether a mention of the gold is still just as a merge wrote it, on these words. */
export function isMerged(mention: Unplaced, words: string): boolean {
  const checksum = traceOf(mention)?.checksum;
  return checksum !== undefined && checksum === checksumOf(mention, words);
}

/** Whether a mention of the gold stands for a disagreement that nobody has settled. */
export function isOpenDisagreement(mention: Unplaced): boolean {
  return mention.status === 'NOT_SURE' && traceOf(mention)?.outcome === 'open';
}

export function hasTrace({ metadata }: Unplaced): boolean {
  return metadata?.[NAMESPACE] !== undefined;
}

/** The keys of the spans that a mention of the gold was made to settle. */
export function adjudicatedPlaces(mention: Unplaced): string[] {
  return traceOf(mention)?.places ?? [];
}

function everyPlace({ places }: Question, status: Mention['status']): Mention[] {
  return places.map((spans) => ({ spans, status, meanings: [] }));
}

/** A corpus file has no statuses, so its links are read as the machine's. */
function asReviewed(mention: Mention): Mention {
  return mention.link ? { ...mention, status: 'REVIEWED' } : mention;
}

function asAgreed(mention: Mention, marks: Mark[]): Mention {
  const authors = new Set(marks.flatMap((mark) => mark.mention.provenance?.author ?? []));
  const author = [...authors].join(', ') || undefined;
  return { ...asReviewed(mention), provenance: { ...mention.provenance, author } };
}

function withTrace(mention: Mention, { places, opinions }: Question, details: object): Mention {
  const answers = opinions.flatMap(({ annotators, marks }) =>
    annotators.map((annotator) => ({
      annotator,
      mentions: marks.filter((mark) => mark.annotator === annotator).map(storedAnswer),
    })),
  );
  const trace = { version: VERSION, ...details, places: places.map(spansKey), answers };
  return { ...mention, metadata: { ...mention.metadata, [NAMESPACE]: trace } };
}

function storedAnswer({ mention }: Mark) {
  const { status, ids, nil, class: className, author, note } = toStored(mention);
  const own = attributesOf(mention);
  const attributes = Object.keys(own).length > 0 ? own : undefined;
  const place = spansKey(mention.spans);
  return { place, status, ids, nil, class: className, attributes, author, note };
}

function traceOf({ metadata }: Unplaced) {
  const trace = metadata?.[NAMESPACE];
  return v.is(traceSchema, trace) ? trace : undefined;
}

function checksumOf(mention: Unplaced, words: string): string {
  const { status, ids, nil, class: className, author, note } = toStored(mention);
  const content = [collapseSpace(words), status, ids, nil, className, author, note];
  return createHash('sha256').update(JSON.stringify(content)).digest('hex').slice(0, 12);
}
