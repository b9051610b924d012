import * as v from 'valibot';
import {
  isClassDecision,
  STATUSES,
  type Attributes,
  type Link,
  type Mention,
  type Provenance,
  type Status,
} from '../model/mention';
import { inNameOrder } from '../model/scheme';
import { nonEmptyString, verbatimObject } from '../io/json';
import type { Span } from '../text/span';
import { isObject } from './common/fields';
import { liftAttributes } from './storedAttributes';

// The JSON form of a mention in Referent's own files. Users' files depend on these keys, so it is
// separate from the model. A change here needs a new format version.

const offset = v.pipe(
  v.number(),
  v.safeInteger('must be a whole number'),
  v.minValue(0, 'must not be negative'),
);

export const storedSpan = v.strictTuple([offset, offset]);

const storedSpans = v.pipe(
  v.array(storedSpan),
  v.check(areInOrder, 'must be pairs of start and end, in text order and not overlapping'),
);

function areInOrder(spans: [number, number][]): boolean {
  const fits = ([start, end]: [number, number], index: number) =>
    start < end && start >= (spans[index - 1]?.[1] ?? 0);
  return spans.length > 0 && spans.every(fits);
}

/** Scripts write a flag as true, and a grade as a number. Null is no value. */
const storedAttributes = v.pipe(
  v.custom<Record<string, unknown>>(
    (value) => v.is(verbatimObject, value) && Object.values(value).every(isPlainValue),
    'must be an object whose values are strings, numbers, true or false',
  ),
  v.transform((written): Attributes => {
    const given = Object.entries(written).filter(([, value]) => value !== null);
    return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
  }),
);

function isPlainValue(value: unknown): boolean {
  return value === null || typeof value !== 'object';
}

/** Before version 2, a script could put anything under "attributes". That stays an unknown key. */
export function knownKeysOf({ attributes }: Record<string, unknown>, keys: string[]): string[] {
  return v.is(storedAttributes, attributes) ? keys : keys.filter((key) => key !== 'attributes');
}

export const mentionJsonEntries = {
  spans: storedSpans,
  status: v.picklist(STATUSES),
  ids: v.optional(v.pipe(v.array(nonEmptyString), v.nonEmpty('must not be empty'))),
  /** True for NIL, or the name of its cluster. */
  nil: v.optional(v.union([v.literal(true), nonEmptyString])),
  class: v.optional(v.string()),
  attributes: v.optional(storedAttributes),
  author: v.optional(v.string()),
  note: v.optional(v.string()),
  matcher: v.optional(v.string()),
  strategy: v.optional(v.string()),
  confidence: v.optional(v.number()),
  reason: v.optional(v.string()),
  meanings: v.optional(
    v.array(
      v.strictObject({
        id: v.string(),
        probability: v.number(),
        class: v.optional(v.string()),
        metadata: v.optional(verbatimObject),
      }),
    ),
  ),
  metadata: v.optional(verbatimObject),
};

export type MentionJson = v.InferOutput<v.StrictObjectSchema<typeof mentionJsonEntries, undefined>>;

const quotingMention = v.strictObject({ ...mentionJsonEntries, text: v.optional(v.string()) });
const checkedAlready = v.custom<v.InferOutput<typeof quotingMention>>(() => true);

/** A mention that may quote its words. The schema is slow, so it gets only the unusual ones. */
export const quotingMentionJson = v.lazy((value) =>
  isUsualMention(value) ? checkedAlready : quotingMention,
);

/** True only for what `quotingMention` accepts and leaves as it is. */
function isUsualMention(value: unknown): boolean {
  if (!isObject(value) || value.spans === undefined || value.status === undefined) {
    return false;
  }
  for (const key in value) {
    if (!isUsualField(key, value[key])) {
      return false;
    }
  }
  return true;
}

function isUsualField(key: string, value: unknown): boolean {
  switch (key) {
    case 'spans':
      return Array.isArray(value) && value.length === 1 && isSpan(value[0]);
    case 'status':
      return STATUSES.includes(value as Status);
    case 'ids':
      return Array.isArray(value) && value.length === 1 && isName(value[0]);
    case 'nil':
      return value === true || isName(value);
    case 'confidence':
      return Number.isFinite(value);
    case 'text':
    case 'class':
    case 'author':
    case 'matcher':
    case 'strategy':
    case 'reason':
      return typeof value === 'string';
    default:
      return false;
  }
}

function isSpan(value: unknown): boolean {
  return (
    Array.isArray(value) &&
    value.length === 2 &&
    Number.isSafeInteger(value[0]) &&
    Number.isSafeInteger(value[1]) &&
    value[0] >= 0 &&
    value[0] < value[1]
  );
}

function isName(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}

/** Returns an error message if a record's status contradicts its link. */
export function linkFault({ status, ids, nil, class: className }: MentionJson): string | undefined {
  if (ids && nil) {
    return 'a mention cannot have both "ids" and "nil"';
  }
  const needsLink = status === 'SELECTED' || status === 'REVIEWED';
  if (status === 'SELECTED' && !ids && !nil) {
    return 'a SELECTED mention needs "ids" or "nil"';
  }
  if (status === 'REVIEWED' && !ids && !nil && !className) {
    return 'a REVIEWED mention needs "ids", "nil" or "class"';
  }
  return !needsLink && (ids || nil) ? `a ${status} mention cannot have a link` : undefined;
}

/**
 * The lowest version of Referent's formats that holds these mentions. Version 2 added attributes,
 * and decisions that have a class and no link. A file that uses neither stays readable for older
 * releases.
 */
export function versionFor(mentions: readonly Omit<Mention, 'spans'>[]): 1 | 2 {
  return mentions.some((mention) => mention.attributes || isClassDecision(mention)) ? 2 : 1;
}

export function spansFromStored(spans: MentionJson['spans']): Span[] {
  return spans.map((span) => ({ start: span[0], end: span[1] }));
}

/** Converts JSON to a mention. By default, the spans stay in the file's unit. */
export function fromStored(stored: MentionJson, spans = spansFromStored(stored.spans)): Mention {
  return withStoredFields<Mention>({ spans, status: stored.status, meanings: [] }, stored);
}

/** Converts everything except the spans. */
export function mentionDataFromStored(stored: MentionJson): Omit<Mention, 'spans'> {
  return withStoredFields<Omit<Mention, 'spans'>>({ status: stored.status, meanings: [] }, stored);
}

/** Sets the fields one by one, since copying objects would take most of the time of reading. */
function withStoredFields<Data extends Omit<Mention, 'spans'>>(mention: Data, stored: MentionJson) {
  const attributes = stored.attributes && inNameOrder(stored.attributes);
  const link = linkFromStored(stored);
  const provenance = provenanceFromStored(stored);
  if (stored.class !== undefined) {
    mention.className = stored.class;
  }
  if (attributes) {
    mention.attributes = attributes;
  }
  if (link) {
    mention.link = link;
  }
  if (stored.meanings) {
    mention.meanings = stored.meanings.map(({ class: className, ...candidate }) =>
      withoutUndefined({ ...candidate, className }),
    );
  }
  if (provenance) {
    mention.provenance = provenance;
  }
  if (stored.note !== undefined) {
    mention.note = stored.note;
  }
  if (stored.metadata) {
    mention.metadata = stored.metadata;
    liftAttributes(mention);
  }
  return mention;
}

function provenanceFromStored(stored: MentionJson): Provenance | undefined {
  const { author, matcher, strategy, confidence, reason } = stored;
  if ((author ?? matcher ?? strategy ?? reason) === undefined) {
    return confidence === undefined ? undefined : { confidence };
  }
  return withoutUndefined({ author, matcher, strategy, confidence, reason });
}

function linkFromStored({ ids, nil }: MentionJson): Link | undefined {
  if (nil === undefined) {
    return ids && { kind: 'concepts', ids };
  }
  return nil === true ? { kind: 'nil' } : { kind: 'nil', cluster: nil };
}

/**
 * Converts everything except the spans to JSON. The key order is fixed, so that output is stable.
 */
export function toStored(mention: Omit<Mention, 'spans'>): Omit<MentionJson, 'spans'> {
  const { spans, text, ...stored } = toStoredAt(undefined, undefined, mention);
  return stored;
}

/** Like `toStored`, after the spans and the text. Spreading its result would take longer than the rest. */
export function toStoredAt<Spans>(
  spans: Spans,
  text: string | undefined,
  mention: Omit<Mention, 'spans'>,
) {
  const { link, provenance = {} } = mention;
  const meanings = mention.meanings.map(({ id, probability, className, metadata }) => {
    return { id, probability, class: className, metadata };
  });
  return {
    spans,
    text,
    status: mention.status,
    ids: link?.kind === 'concepts' ? link.ids : undefined,
    nil: link?.kind === 'nil' ? (link.cluster ?? (true as const)) : undefined,
    class: mention.className,
    attributes: mention.attributes && inNameOrder(mention.attributes),
    author: provenance.author,
    note: mention.note,
    matcher: provenance.matcher,
    strategy: provenance.strategy,
    confidence: provenance.confidence,
    reason: provenance.reason,
    meanings: meanings.length > 0 ? meanings : undefined,
    metadata: mention.metadata,
  };
}

export function spanToStored({ start, end }: Span): [number, number] {
  return [start, end];
}

function withoutUndefined<Value extends object>(value: Value): Value {
  const defined: Partial<Value> = {};
  for (const key in value) {
    if (value[key] !== undefined) {
      defined[key] = value[key];
    }
  }
  return defined as Value;
}
