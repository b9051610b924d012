import * as v from 'valibot';
import {
  isClassDecision,
  linkTo,
  STATUSES,
  type Attributes,
  type Link,
  type Mention,
} from '../model/mention';
import { inNameOrder } from '../model/scheme';
import { nonEmptyString, verbatimObject } from '../io/json';
import type { Span } from '../text/span';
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
  return spans.map(([start, end]) => ({ start, end }));
}

/** Converts JSON to a mention. The spans stay in the file's unit. */
export function fromStored(stored: MentionJson): Mention {
  return { spans: spansFromStored(stored.spans), ...mentionDataFromStored(stored) };
}

/** Converts everything except the spans. */
export function mentionDataFromStored(stored: MentionJson): Omit<Mention, 'spans'> {
  const { author, matcher, strategy, confidence, reason } = stored;
  const provenance = withoutUndefined({ author, matcher, strategy, confidence, reason });
  const mention = withoutUndefined({
    className: stored.class,
    attributes: inNameOrder(stored.attributes),
    status: stored.status,
    link: linkFromStored(stored),
    meanings: (stored.meanings ?? []).map(({ class: className, ...candidate }) =>
      withoutUndefined({ ...candidate, className }),
    ),
    provenance: Object.keys(provenance).length > 0 ? provenance : undefined,
    note: stored.note,
    metadata: stored.metadata,
  });
  if (stored.metadata) {
    liftAttributes(mention);
  }
  return mention;
}

function linkFromStored({ ids, nil }: MentionJson): Link | undefined {
  if (nil === undefined) {
    return ids && linkTo(...ids);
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
