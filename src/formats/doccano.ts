import * as v from 'valibot';
import type { Document } from '../model/document';
import type { Input } from '../io/input';
import { checkShape } from '../io/json';
import {
  firstName,
  isObject,
  listOf,
  nameOrNumber,
  omit,
  wholeNumber,
  type Fields,
} from './common/fields';
import { firstRecords } from './common/jsonHead';
import { classAndLink, linkInFields } from './common/linkFields';
import { asMetadata, idOfText, markedBy, noteSeveralAuthors } from './common/toolExports';
import type { Format } from './format';
import { readJsonRecords, type JsonRecord } from './jsonRecords';
import { placeMentions, type WrittenMention } from './placing';
import { conventionByWidth, type OffsetConvention } from './offsetConventions';

/** doccano computes offsets in the browser, so they count UTF-16 units. Ends are exclusive. */
export const doccano: Format = { name: 'doccano', title: 'doccano', detect, read };

/** The keys under which different doccano versions and project types put the spans. */
const SPAN_KEYS = ['label', 'labels', 'entities', 'annotations'];
const UNNAMED_AUTHOR = 'doccano user';

const spanSchema = v.looseObject({
  start_offset: wholeNumber,
  end_offset: wholeNumber,
  label: v.nullish(nameOrNumber),
});

function detect(head: string): boolean {
  const records = firstRecords(head).filter((record) => textKeyOf(record) !== undefined);
  const lists = records.map(unnested).flatMap((record) => SPAN_KEYS.map((key) => record[key]));
  const items = lists.flatMap(listOf);
  if (items.length > 0) {
    return items.some(isSpan);
  }
  // A long text can push the spans out of the head. Only doccano calls its text "data".
  const isCut = records.length === 1 && Object.keys(records[0]).join() === 'id,data';
  return lists.some(Array.isArray) || (isCut && !head.trimEnd().endsWith('}'));
}

function textKeyOf(record: Fields): string | undefined {
  return ['text', 'data'].find((key) => typeof record[key] === 'string');
}

/** Entities and relations may be nested together under "label". */
function unnested(record: Fields): Fields {
  const { label, ...rest } = record;
  return isObject(label) && 'entities' in label ? { ...rest, ...label } : record;
}

/** Distinguishes spans from document-level labels, which use the same keys but have no offsets. */
function isSpan(item: unknown): boolean {
  return isObject(item) ? 'start_offset' in item : v.is(wholeNumber, listOf(item)[1]);
}

async function* read(input: Input): AsyncGenerator<Document> {
  for await (const record of readJsonRecords(input)) {
    const fields = isObject(record.value) ? unnested(record.value) : {};
    const textKey = textKeyOf(fields);
    const spanKey = spanKeyOf(fields, record.lineAt(), input);
    if (textKey === undefined && (spanKey === undefined || !firstName(fields.id, fields.doc_id))) {
      input.skip(record.lineAt(), 'expected an object with the text in "text" or "data"');
      continue;
    }
    const text = textKey && String(fields[textKey]);
    const written = spanKey === undefined ? [] : readSpans(fields, spanKey, record, input);
    const counting = {
      unit: 'utf16',
      extraConventions: () => graphemeConventions(text ?? ''),
    } as const;
    const mentions = placeMentions(text, written, counting, input);
    noteSeveralAuthors(mentions, input);
    yield {
      id: firstName(fields.id, fields.doc_id) ?? idOfText(text ?? ''),
      text,
      sections: [],
      mentions,
      metadata: asMetadata('doccano', omit(fields, 'id', textKey ?? '', spanKey ?? '')),
      source: { annotationPath: input.path },
    };
  }
}

/**
 * A doccano project can be set to count grapheme clusters, such as a flag emoji, as one character.
 */
function graphemeConventions(text: string): OffsetConvention[] {
  const segmenter = new Intl.Segmenter();
  const ends = new Set<number>();
  // Line by line, as the segmenter is slow on a long string.
  for (const { 0: line, index: origin } of text.matchAll(/[^\n]*\n?/g)) {
    for (const { index, segment } of segmenter.segment(line)) {
      ends.add(origin + index + segment.length);
    }
  }
  const widthOf = (character: string, index: number) => Number(ends.has(index + character.length));
  const differs = ends.size < Array.from(text).length;
  return differs ? [conventionByWidth('count grapheme clusters', text, widthOf)] : [];
}

/**
 * Chooses the key that holds the spans. An export repeats unknown keys of the imported file, which
 * may hold older spans.
 */
function spanKeyOf(fields: Fields, line: number, input: Input): string | undefined {
  const keys = new Set('relations' in fields ? ['entities', ...SPAN_KEYS] : SPAN_KEYS);
  const [key, other] = [...keys].filter((each) =>
    listOf(fields[each]).some((item) => item && typeof item === 'object' && !isClassOfText(item)),
  );
  if (other !== undefined) {
    input.warnOnce(line, `both "${key}" and "${other}" hold spans; those of "${key}" are read`);
  }
  return key;
}

function isClassOfText(item: unknown): boolean {
  return isObject(item) && 'user' in item && !isSpan(item);
}

function readSpans(fields: Fields, key: string, record: JsonRecord, input: Input) {
  const written: WrittenMention[] = [];
  for (const [index, item] of listOf(fields[key]).entries()) {
    const sourceLine = record.lineAt(key, index);
    const span = Array.isArray(item) ? fromList(item) : item;
    const checked = checkShape(spanSchema, span);
    if (checked.fault !== undefined) {
      input.skip(sourceLine, `span ${index + 1} of "${key}": ${checked.fault}`);
      continue;
    }
    if (isObject(span) && typeof span.label === 'number') {
      input.warnOnce(sourceLine, 'this export numbers its labels, so the classes are numbers');
    }
    const { start_offset: start, end_offset: end, label, user, ...rest } = checked.value;
    const notice = (message: string) => input.warnOnce(sourceLine, message);
    const { className, link } = classAndLink(label, linkInFields(rest, input, sourceLine), notice);
    written.push({
      spans: [{ start, end }],
      className,
      ...markedBy(firstName(user, fields.username, fields.user) ?? UNNAMED_AUTHOR, link),
      meanings: [],
      metadata: asMetadata('doccano', rest),
      sourceLine,
    });
  }
  return written;
}

function fromList([start, end, label, ...more]: unknown[]): Fields {
  return { start_offset: start, end_offset: end, label, more };
}
