// Extracts a mention's attributes: what an annotator records besides span, link and class. Each
// format stores them in its own metadata.
import { parseEntry, type Statement } from '../formats/brat/entries';
import { extrasOf as bratExtrasOf } from '../formats/brat/extras';
import { eventsByTrigger } from '../formats/brat/targets';
import { isObject } from '../formats/common/fields';
import type { Document } from '../model/document';
import { linkedIds, type Attributes, type Mention } from '../model/mention';
import { groupBy, memoizeWeakly } from '../util/collections';
import { compareText } from '../util/strings';

type Fields = Record<string, unknown>;

/**
 * Selects the annotator-entered part of each format's metadata. Unlisted namespaces count in full.
 */
const FILLED_IN: Record<string, (extras: Fields, mention: Mention) => unknown> = {
  brat: (_, { metadata }) =>
    Object.fromEntries(
      (bratExtrasOf(metadata).attributes ?? []).map(({ type, value = 'true' }) => [type, value]),
    ),
  bioc: ({ infons }) => infons,
  webanno: ({ features }) => features,
  medcattrainer: ({ attributes }) => attributes,
  pubannotation: ({ attributes }) => attributes,
  knowtator: ({ attributes }) => attributes,
  // The Label Studio reader writes a region's choices into its note, as "control: value".
  'label-studio': (_, { note = '' }) =>
    Object.fromEntries(
      Array.from(note.matchAll(/^([\w-]+): (.+)$/gm), ([, name, value]): [string, string] => [
        name,
        value,
      ]),
    ),
};
const WITHOUT_ATTRIBUTES =
  /^(pubtator|bigbio|conll|elevant|kazu|nif|semtext|tac|webannotation|referent.*)$/i;

/** Matches keys that are not attributes, such as ids, authors and timestamps. */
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

/** Formats attributes as in "Negated, Severity: mild". */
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
 * Returns the mentions with their brat attributes attached. The reader stores attributes on the
 * document, under ids that differ between annotators' files.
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
