// Finds the keys of a record, or columns of a table, that hold a document's id, text and mentions.
import type { Document } from '../model/document';
import { editDistance } from '../text/distance';
import { isEmpty, isObject, type Fields } from './common/fields';
import { columnsHeaded } from './mentionTable/headings';

/** Most specific first. The last group may also name other things, such as a file. */
const TEXT_NAMES = [
  /^text$/,
  /^(full|doc|document|raw|source|article|note|report|body|page|clean)(text|content)$|^text[eo]$/,
  /^(contents?|body|abstract(text)?)$/,
  /^(sentence|paragraph|passage|document|article|report|tweet|post|message|notes?|context)(text)?$/,
];
const ID_NAME = /^(id|uid|uuid|key)$/;

const MENTIONS_NAME = /mention|annotation|entit|^ents$|span|denotation|predict|concept/i;
const LAYOUT_NAME = /token|sent|section|paragraph|word/i;
const OFFSET_KEY = /start|begin|offset|span|location/i;
/** A list of offsets in one cell, as Python or JSON writes it. */
const SPANS_IN_CELL = /^\[\s*([[(]\s*\d+\s*,\s*\d+|\{.*?['"](start|begin|offset|span))/;
const MAX_DEPTH = 3;
const SAMPLED_ITEMS = 5;

export interface TextKeys {
  id?: string;
  /** A title that is joined in front of an abstract, as in PubTator. */
  title?: string;
  text: string;
}

function plainName(key: string): string {
  return key.toLowerCase().replace(/[^\p{L}\d]/gu, '');
}

/**
 * Finds the text, title and id keys. Returns an error message if several keys could hold the text.
 * `isProse` tests a key's values.
 */
export function findTextKeys(
  keys: string[],
  isProse: (key: string) => boolean,
): TextKeys | string | undefined {
  const named = (pattern: RegExp) => keys.filter((key) => pattern.test(plainName(key)));
  const found = TEXT_NAMES.map((pattern, rank) => {
    return named(pattern).filter((key) => rank < TEXT_NAMES.length - 1 || isProse(key));
  }).find((each) => each.length > 0);
  if (!found) {
    return undefined;
  }
  if (found.length > 1) {
    return `"${found.join('" and "')}" could each hold the text; call only one of them "text"`;
  }
  const [text] = found;
  const title = plainName(text).startsWith('abstract') ? named(/^title$/).at(0) : undefined;
  return { id: findIdKey(keys.filter((key) => key !== text)), title, text };
}

export function findIdKey(keys: string[]): string | undefined {
  const headed = columnsHeaded('document', keys).map(({ column }) => keys[column]);
  return keys.find((key) => ID_NAME.test(plainName(key))) ?? headed.at(0);
}

/** A title and an abstract are joined by a line break. */
export function joinTitle(title: string, text: string): Pick<Document, 'text' | 'sections'> {
  if (title === '') {
    return { text, sections: [] };
  }
  const start = title.length + 1;
  const sections = [{ name: 'title', start: 0, end: title.length }];
  return text === ''
    ? { text: title, sections }
    : {
        text: `${title}\n${text}`,
        sections: [...sections, { name: 'abstract', start, end: start + text.length }],
      };
}

/** The keys that look as if they held a list of mentions. */
export function keysOfMentions(fields: Fields): string[] {
  return Object.keys(fields).filter((key) => {
    const value = fields[key];
    const isNamed = MENTIONS_NAME.test(key) || editDistance(key.slice(0, 20), 'mentions') <= 2;
    const isList = typeof value === 'object' && !isEmpty(value);
    return (isNamed && isList) || (!LAYOUT_NAME.test(key) && holdsOffsets(value, MAX_DEPTH));
  });
}

/** The keys that look as if the record itself were a mention. */
export function keysOfOneMention(fields: Fields): string[] {
  const keys = Object.keys(fields).filter((key) => !isEmpty(fields[key]));
  const starts = columnsHeaded('start', keys).filter(({ column, rank }) => {
    return rank < 2 && /^\d+$/.test(String(fields[keys[column]]));
  });
  const links = columnsHeaded('id', keys).filter(({ column, rank }) => {
    // A "link" beside a text is more often the text's URL.
    return rank < 2 && !/^links?$/i.test(keys[column]);
  });
  return [...starts, ...links].map(({ column }) => keys[column]);
}

function holdsOffsets(value: unknown, depth: number): boolean {
  if (typeof value === 'string') {
    return SPANS_IN_CELL.test(value.slice(0, 200));
  }
  if (depth === 0 || typeof value !== 'object' || value === null) {
    return false;
  }
  const items: unknown[] = Array.isArray(value)
    ? value.slice(0, SAMPLED_ITEMS)
    : Object.values(value);
  const isSpan = (item: unknown) =>
    isObject(item)
      ? Object.keys(item).some((key) => OFFSET_KEY.test(key) && typeof item[key] !== 'string')
      : Array.isArray(item) && item.filter(Number.isInteger).length >= 2;
  return items.some(
    (item) => (Array.isArray(value) && isSpan(item)) || holdsOffsets(item, depth - 1),
  );
}
