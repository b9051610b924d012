// Splits the JSON values of a file into the answers about single texts.
import type { JSONPath } from 'jsonc-parser';
import { firstName, isObject, listOf, omit, type Fields } from '../common/fields';
import { documentKeysIn, firstKey, isUsualClass, mentionLayout, recordLayout } from './keys';
import { holdersIn, isClassKey, isMention, isRecord, isTextWithAnswer } from './shapes';
import { holdsJson, replyIn } from './reply';
import { isFilled, isString, isWhole, mayBeId } from './values';
import { readItem } from './item';

/** The answer about one text, or a row: one mention, to be joined with the others of its text. */
export interface Entry {
  value: unknown;
  /** Where it is in the value that was split. */
  path: JSONPath;
  id?: string;
  row?: { text?: string };
}

/** Finding the line of a key takes time that grows with the object. */
const MAX_LOCATED_KEYS = 2000;

export function* entriesOf(value: unknown, path: JSONPath = [], id?: string): Generator<Entry> {
  if (Array.isArray(value) && !isAboutOneText(value)) {
    for (const [index, item] of value.entries()) {
      yield* entriesOf(item, [...path, index], id);
    }
  } else if (isObject(value)) {
    yield* entriesOfObject(value, path, id);
  } else {
    yield { value, path, id };
  }
}

function* entriesOfObject(fields: Fields, path: JSONPath, id?: string): Generator<Entry> {
  const columns = rowsOfColumns(fields);
  const wrapped = Object.keys(fields).find((key) => holdsDocuments(fields, key));
  if (columns) {
    for (const row of columns) {
      yield* entriesOfObject(row, path, id);
    }
  } else if (isMention(fields)) {
    yield { ...asRow(fields, id), path };
  } else if (wrapped !== undefined) {
    const isPart = /^(sentence|passage|chunk|paragraph|segment)s$/.test(wrapped);
    yield* entriesOf(fields[wrapped], [...path, wrapped], isPart ? idOfRecord(fields) : id);
  } else if (isMapOfDocuments(fields)) {
    const entries = Object.entries(fields);
    for (const [key, value] of entries) {
      yield { value, id: key, path: entries.length > MAX_LOCATED_KEYS ? path : [...path, key] };
    }
  } else {
    yield { value: fields, path, id };
  }
}

function idOfRecord(fields: Fields): string | undefined {
  return firstName(...recordLayout(fields).id.map((key) => fields[key]));
}

/** Whether a list holds the mentions of one text, and not documents or the mentions of several. */
function isAboutOneText(list: unknown[]): boolean {
  const sample = list.slice(0, 20);
  const isItem = (item: unknown) =>
    isObject(item) ? isMention(item) : isString(item) ? !holdsJson(item) : isTuple(item);
  const isDocument = (item: unknown) =>
    isObject(item) ? isRecord(item) : isString(item) && holdsJson(item);
  const namesText = (item: unknown) => {
    const row = isObject(item) && asRow(item);
    return row && (row.id ?? row.row.text) !== undefined;
  };
  return (
    list.length === 0 ||
    isTextWithAnswer(list) ||
    (sample.some(isItem) &&
      sample.every((item) => isItem(item) || !isDocument(item)) &&
      !sample.some(namesText))
  );
}

/** A list of strings is the mentions of a text, unless it is words and then their class or id. */
function isTuple(item: unknown): boolean {
  const list = listOf(item);
  const [first, second] = list;
  const isPair =
    list.length <= 3 && isString(first) && isString(second) && !mayBeId(first) && first !== 'O';
  return (
    (list.filter(isWhole).length >= 2 && list.some((each) => isString(each) && !isWhole(each))) ||
    (isPair &&
      !/^[BI]-/.test(first) &&
      (isUsualClass(second) || /^([A-Z]+:)?[A-Z]\d{4,}$|^(O|[BI]-.+)$/.test(second)))
  );
}

/** Takes the document's id and text out of a mention that has them. */
function asRow(fields: Fields, outerId?: string) {
  const isName = (value: unknown) =>
    firstName(value) !== undefined && !/\s.*\s/.test(String(value));
  const idKey =
    firstKey(fields, documentKeysIn(Object.keys(fields)), isName) ?? documentIdUnderId(fields);
  const textKey = firstKey(fields, ['text', 'sentence', 'input', 'document'], (value, key) => {
    return (
      key !== idKey && isFilled(value) && isWholeText(value, omit(fields, key), idKey === undefined)
    );
  });
  return {
    value: omit(fields, idKey ?? '', textKey ?? ''),
    id: idKey === undefined ? outerId : firstName(fields[idKey]),
    row: { text: textKey && String(fields[textKey]) },
  };
}

/** "id" names the document if it is no number and no concept's id, as in "night-sky" or "doc1". */
function documentIdUnderId({ id }: Fields): string | undefined {
  return isString(id) && /^(doc|pmid|pmc|note|text|article)[-_]?\d+$|\.txt$/i.test(id)
    ? 'id'
    : undefined;
}

function isWholeText(text: string, rest: Fields, isUnnamed: boolean): boolean {
  const mention = readItem(rest);
  if (typeof mention === 'string') {
    return false;
  }
  const { spans, quoted } = mention;
  if (spans.length === 0) {
    return (
      isUnnamed &&
      'mention' in rest &&
      !('sentence' in rest) &&
      text.length > (quoted ?? text).length
    );
  }
  const [{ start, end }] = spans;
  const covered = Array.from(text.slice(0, 2 * end))
    .slice(start, end)
    .join('');
  return quoted === undefined
    ? text.length >= end && text.length > end - start + 10
    : covered === quoted && text !== quoted;
}

/** Whether a key of a wrapper, such as `{"model": "…", "results": […]}`, holds the documents. */
function holdsDocuments(fields: Fields, key: string): boolean {
  const value = fields[key];
  const { id, text, tokens, answer, mentions, tags } = recordLayout(fields);
  const isAboutText = [...text, ...tokens].length > 0;
  const isDocument = (item: unknown) =>
    isTextWithAnswer(item) ||
    (isObject(item) &&
      isRecord(item) &&
      !isMention(item) &&
      !(mentions.includes(key) && holdsOnlyLinks(item)) &&
      replyIn(fields) === undefined);
  const holders = holdersIn(fields);
  if (Array.isArray(value)) {
    const sample = (value as unknown[]).slice(0, 20);
    const isFree = holders.length === 0 || holders[0] === key;
    const isOwn = isAboutText || id.length > 0;
    const isInner = (item: unknown) =>
      isObject(item) && recordLayout(item).id.length + recordLayout(item).text.length === 0;
    return (
      isFree &&
      (sample.some((item) => isDocument(item) && !(isOwn && holders[0] === key && isInner(item))) ||
        (!isOwn &&
          holders[0] === key &&
          !isAboutOneText(value) &&
          sample.every((item) => typeof item === 'object') &&
          (answer.includes(key) ||
            sample.every(Array.isArray) ||
            sample.some((item) => isObject(item) && isMention(item)))))
    );
  }
  const mayWrap = answer.includes(key) && !mentions.includes(key) && !tags.includes(key);
  return (
    isObject(value) &&
    mayWrap &&
    !isAboutText &&
    id.length === 0 &&
    (isMapOfDocuments(value) || Object.keys(value).some((inner) => holdsDocuments(value, inner)))
  );
}

/** `{"text": "gout", "ids": ["D1"]}` may be a mention as well as a document. */
function holdsOnlyLinks(fields: Fields): boolean {
  const { ids, tags } = recordLayout(fields);
  const links = [...ids, ...tags, ...mentionLayout(fields).candidates];
  return holdersIn(fields).every((key) => links.includes(key)) && idOfRecord(fields) === undefined;
}

function isMapOfDocuments(fields: Fields): boolean {
  const keys = Object.keys(fields);
  const isAnswer = (value: unknown) =>
    Array.isArray(value) || (isString(value) ? holdsJson(value) : isObject(value));
  const sample = keys.slice(0, 20);
  return (
    keys.length > 0 &&
    sample.filter((key) => isAnswer(fields[key])).length > sample.length / 2 &&
    !sample.some(isClassKey) &&
    recordLayout(fields).text.length + recordLayout(fields).tokens.length === 0 &&
    idOfRecord(fields) === undefined &&
    !isRecord(fields)
  );
}

/** pandas and Hugging Face's datasets write a table column by column. */
function rowsOfColumns(fields: Fields): Fields[] | undefined {
  const { id, text } = recordLayout(fields);
  const lead = fields[[...text, ...id].at(0) ?? ''];
  const columns = Object.entries(fields);
  if (typeof lead !== 'object' || lead === null || columns.length < 2) {
    return undefined;
  }
  const rows = Object.keys(lead);
  const isColumn = (column: unknown) =>
    typeof column === 'object' && column !== null && Object.keys(column).join() === rows.join();
  return columns.every(([, column]) => isColumn(column))
    ? rows.map((row) =>
        Object.fromEntries(columns.map(([key, column]) => [key, (column as Fields)[row]])),
      )
    : undefined;
}
