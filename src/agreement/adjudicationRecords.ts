import { createHash } from 'node:crypto';
import * as v from 'valibot';
import { toStored } from '../formats/mentionJson';
import type { Mention } from '../model/mention';
import { collapseSpace } from '../util/strings';
import { quote, spansKey } from '../text/span';
import type { Question } from './adjudication';
import type { Mark } from './texts';

// Builds the mentions of an adjudicated gold. Each records the annotators' answers in its metadata.

const NAMESPACE = 'referent-adjudication';
const VERSION = 1;

/** The part of that metadata that is read back. */
const traceSchema = v.object({
  version: v.literal(VERSION),
  outcome: v.optional(v.string()),
  /** The original span keys, so that a mention still resolves its question after it is resized. */
  places: v.array(v.string()),
  /**
   * Set only on automatically merged mentions. It stops matching when a person edits the mention.
   */
  checksum: v.optional(v.string()),
  answers: v.optional(v.unknown()),
});

type Unplaced = Omit<Mention, 'spans'>;

/**
 * Returns the gold mentions for a question that nobody has adjudicated: the unanimous answer, or
 * else "not sure", which evaluation leaves out.
 */
export function mergedMentions(question: Question, text: string): Mention[] {
  const isAgreed = question.opinions.length === 1;
  const [{ mentions, marks }] = question.opinions;
  // If everyone rejected the span, keep one of the rejections.
  const agreed = mentions.length > 0 ? mentions : marks.slice(0, 1).map(({ mention }) => mention);
  const merged = isAgreed
    ? agreed.map((mention) => asAgreed(mention, marks))
    : everyPlace(question, 'NOT_SURE');
  return merged.map((mention) => {
    const checksum = checksumOf(mention, quote(text, mention.spans));
    return withTrace(mention, question, { outcome: isAgreed ? 'agreed' : 'open', checksum });
  });
}

/** Returns the gold mentions for an adjudicator's answer. An empty answer means "no mention". */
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

/** Whether a gold mention and its words are unchanged since the automatic merge. */
export function isMerged(mention: Unplaced, words: string): boolean {
  const { checksum, answers } = traceOf(mention) ?? {};
  // A gold from before sidecars had attributes may have them in its answers, but not in its checksums.
  const isOlder = () =>
    JSON.stringify(answers ?? []).includes('"attributes":') &&
    checksum === checksumOf({ ...mention, attributes: undefined }, words);
  return checksum !== undefined && (checksum === checksumOf(mention, words) || isOlder());
}

/** Returns the revised mention. If the original was merged, it counts as merged too, not as a person's edit. */
export function keepingMerged(original: Unplaced, revised: Unplaced, words: string): Unplaced {
  if (revised === original || !isMerged(original, words)) {
    return revised;
  }
  const trace = { ...traceOf(original), checksum: checksumOf(revised, words) };
  return { ...revised, metadata: { ...revised.metadata, [NAMESPACE]: trace } };
}

/** Whether a gold mention is the placeholder for an unresolved disagreement. */
export function isOpenDisagreement(mention: Unplaced): boolean {
  return mention.status === 'NOT_SURE' && traceOf(mention)?.outcome === 'open';
}

/** Whether a mention was written by merging or adjudication. */
export function hasTrace({ metadata }: Unplaced): boolean {
  return metadata?.[NAMESPACE] !== undefined;
}

/** Returns the keys of the spans whose question this gold mention answers. */
export function adjudicatedPlaces(mention: Unplaced): string[] {
  return traceOf(mention)?.places ?? [];
}

function everyPlace({ places }: Question, status: Mention['status']): Mention[] {
  return places.map((spans) => ({ spans, status, meanings: [] }));
}

/**
 * Marks a link as reviewed. Corpus files have no statuses, so their links are read as suggestions.
 */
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

function storedAnswer({ mention, attributes: own }: Mark) {
  const { status, ids, nil, class: className, author, note } = toStored(mention);
  const attributes = Object.keys(own).length > 0 ? own : undefined;
  const place = spansKey(mention.spans);
  return { place, status, ids, nil, class: className, attributes, author, note };
}

function traceOf({ metadata }: Unplaced) {
  const trace = metadata?.[NAMESPACE];
  return v.is(traceSchema, trace) ? trace : undefined;
}

function checksumOf(mention: Unplaced, words: string): string {
  const { status, ids, nil, class: className, attributes, author, note } = toStored(mention);
  const decision = [collapseSpace(words), status, ids, nil, className, author, note];
  const content = attributes ? [...decision, attributes] : decision;
  return createHash('sha256').update(JSON.stringify(content)).digest('hex').slice(0, 12);
}
