// What an annotator says of a mention besides its span, link and class. Each format keeps that in
// its own metadata.
import { parseEntry, type Statement } from '../formats/brat/entries';
import { extrasOf as bratExtrasOf } from '../formats/brat/extras';
import { eventsByTrigger } from '../formats/brat/targets';
import { isObject } from '../formats/common/fields';
import type { Document } from '../model/document';
import { linkedIds, type Mention } from '../model/mention';
import { groupBy, memoizeWeakly } from '../util/collections';
import { compareText } from '../util/strings';

/** By name. A flag, such as brat's "Negated", has the value "true". */
export type Attributes = Record<string, string>;

type Fields = Record<string, unknown>;

/** For each format, the part of its metadata that a person fills in. A user's own is all theirs. */
const FILLED_IN: Record<string, (extras: Fields, mention: Mention) => unknown> = {
  brat: (_, { metadata }) =>
    Object.fromEntries(
      (bratExtrasOf(metadata).attributes ?? []).map(({ type, value = 'true' }) => [type, value]),
    ),
  bioc: ({ infons }) => infons,
  webanno: ({ features }) => features,
  // The reader writes the choices for a region into its note, as "control: value".
  'label-studio': (_, { note = '' }) =>
    Object.fromEntries(
      Array.from(note.matchAll(/^([\w-]+): (.+)$/gm), ([, name, value]): [string, string] => [
        name,
        value,
      ]),
    ),
};
const WITHOUT_ATTRIBUTES =
  /^(pubtator|conll|elevant|kazu|nif|semtext|tac|webannotation|referent.*)$/i;

/** Who wrote a record, when, and under which number. */
const BOOKKEEPING =
  /(^|[\W_])(id|uuid|at|by|date|time|timestamp|hash|user|username|author|annotator|source|score|confidence|index|row|line|text|notes?|comments?|start|end)$|^column \d+$|^unnamed/i;

export const attributesOf: (mention: Mention) => Attributes = memoizeWeakly(findAttributes);

function findAttributes(mention: Mention): Attributes {
  const known = [mention.className, ...linkedIds(mention)];
  const entries = Object.entries(mention.metadata ?? {}).flatMap(([namespace, extras]) => {
    if (WITHOUT_ATTRIBUTES.test(namespace)) {
      return [];
    }
    const select = Object.hasOwn(FILLED_IN, namespace) ? FILLED_IN[namespace] : undefined;
    const fields = isObject(extras)
      ? select
        ? select(extras, mention)
        : extras
      : { [namespace]: extras };
    return Object.entries(isObject(fields) ? fields : {})
      .filter(([name]) => namespace === 'brat' || !BOOKKEEPING.test(name))
      .map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]);
  });
  const own = entries.filter(
    ([, value]) => !known.includes(value) && !/^(null|false|)$/i.test(value),
  );
  return Object.fromEntries(own.sort(([a], [b]) => compareText(a, b))) as Attributes;
}

/** "Negated, Severity: mild". */
export function describeAttributes(attributes: Attributes): string {
  return Object.entries(attributes)
    .map(([name, value]) => (value === 'true' ? name : `${name}: ${value}`))
    .join(', ');
}

export function bratStatementsOf({ metadata }: Pick<Document, 'metadata'>): Statement[] {
  return (bratExtrasOf(metadata).lines ?? []).flatMap((line) => {
    const entry = parseEntry(line);
    return typeof entry === 'string' || entry.kind === 'span' ? [] : entry;
  });
}

/**
 * The mentions, each with its brat attributes. brat keeps those with the document, under ids that
 * mean other mentions in another annotator's file.
 */
export function withOwnAttributes(document: Document): Mention[] {
  const statements = bratStatementsOf(document);
  const events = eventsByTrigger(statements);
  const all = statements.filter(({ kind }) => kind === 'attribute');
  const byTarget = groupBy(all, ({ targets }) => targets[0].id);
  return document.mentions.map((mention) => {
    const extras = bratExtrasOf(mention.metadata);
    if (extras.id === undefined || extras.attributes) {
      return mention;
    }
    const own = [extras.id, events.get(extras.id)].flatMap((id) => byTarget.get(id ?? '') ?? []);
    const attributes = own.map(({ type, value }) =>
      value === undefined ? { type } : { type, value },
    );
    return { ...mention, metadata: { ...mention.metadata, brat: { ...extras, attributes } } };
  });
}
