import * as v from 'valibot';
import type { Document, Section } from '../model/document';
import type { Input } from '../io/input';
import { checkShape, type Checked } from '../io/json';
import { codePointsIn } from '../util/strings';
import { firstName, listOf, nameOrNumber, offset, omit, wholeNumber } from './common/fields';
import { firstObject, firstRecord } from './common/jsonHead';
import { linkOfIds } from './common/linkFields';
import { asMetadata, idOfText } from './common/toolExports';
import type { Format } from './format';
import { readJsonRecords, type JsonRecord } from './jsonRecords';
import { meansNoConcept } from './links';
import { placeMentions, type WrittenMention } from './placing';

/** BigBio's `kb` schema, saved as JSON. Offsets count code points, and ends are exclusive. */
export const bigBio: Format = { name: 'bigbio', title: 'BigBio', detect, read };

const NAMESPACE = 'bigbio';
/** The text between passages is not in the file, and is filled with blanks. */
const MAX_GAP = 100_000;

const trimmed = v.pipe(v.nullish(nameOrNumber, ''), v.trim());

const passageSchema = v.looseObject({
  type: v.nullish(v.string(), ''),
  text: v.array(v.string()),
  offsets: v.array(v.tuple([offset, offset])),
});

const rowSchema = v.looseObject({
  passages: v.array(passageSchema),
  entities: v.nullish(v.array(v.unknown()), []),
});

const entitySchema = v.looseObject({
  type: v.nullish(v.string()),
  text: v.nullish(v.array(v.string()), []),
  offsets: v.array(v.tuple([wholeNumber, wholeNumber])),
  normalized: v.nullish(v.array(v.object({ db_name: trimmed, db_id: trimmed })), []),
});

type Passage = v.InferOutput<typeof passageSchema>;
type Entity = v.InferOutput<typeof entitySchema>;

function detect(head: string): boolean {
  const { record } = firstRecord(head);
  // In BioC, a passage's text is a string, and its position is one number.
  return (
    Array.isArray(firstObject(record.passages).text) ||
    ('document_id' in record && Array.isArray(firstObject(record.entities).normalized))
  );
}

async function* read(input: Input): AsyncGenerator<Document> {
  for await (const record of readJsonRecords(input)) {
    const row = checkShape(rowSchema, record.value);
    const joined = row.fault === undefined ? joinPassages(row.value.passages) : row;
    if (row.fault !== undefined || joined.fault !== undefined) {
      input.skip(record.lineAt(), row.fault ?? joined.fault ?? '');
      continue;
    }
    const { text, sections } = joined.value;
    const extras = omit(row.value, 'id', 'document_id', 'passages', 'entities');
    const isReferredTo = Object.values(extras).some((value) => listOf(value).length > 0);
    const written = row.value.entities.flatMap(
      (entity, index) => toMention(entity, index, record, isReferredTo, input) ?? [],
    );
    yield {
      id: firstName(row.value.document_id, row.value.id) ?? idOfText(text),
      text,
      sections,
      mentions: placeMentions(text, written, { unit: 'codePoints' }, input),
      metadata: asMetadata(NAMESPACE, extras),
      source: { annotationPath: input.path },
    };
  }
}

/** Puts each passage at its offset, with a line break before it where there is room. */
function joinPassages(passages: Passage[]): Checked<{ text: string; sections: Section[] }> {
  const pieces = passages
    .flatMap(({ type, text, offsets }) =>
      text.map((words, index) => ({ type, words, start: offsets.at(index)?.[0] ?? -1 })),
    )
    .filter(({ words }) => words !== '')
    .sort((a, b) => a.start - b.start);
  const sections: Section[] = [];
  let text = '';
  let length = 0;
  let filled = 0;
  for (const { type, words, start } of pieces) {
    const gap = start - length;
    filled += gap;
    if (gap < 0 || filled > MAX_GAP) {
      return { fault: `a passage starts at ${start}, but the text before it ends at ${length}` };
    }
    text += gap > 0 ? '\n'.padStart(gap) : '';
    sections.push({ name: type || 'passage', start: text.length, end: text.length + words.length });
    text += words;
    length = start + codePointsIn(words);
  }
  return { value: { text, sections: sections.length > 1 ? sections : [] } };
}

function toMention(
  value: unknown,
  index: number,
  record: JsonRecord,
  keepsId: boolean,
  input: Input,
): WrittenMention | undefined {
  const sourceLine = record.lineAt('entities', index);
  const checked = checkShape(entitySchema, value);
  if (checked.fault !== undefined) {
    input.skip(sourceLine, `entity ${index + 1}: ${checked.fault}`);
    return undefined;
  }
  const { id, type, text, offsets, normalized } = checked.value;
  const link = linkOfIds(normalized.filter(({ db_id }) => db_id !== '').map(prefixedId));
  return {
    spans: offsets.map(([start, end]) => ({ start, end })),
    quoted: text.length > 0 ? text.join(' ') : undefined,
    className: type || undefined,
    status: link ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link,
    meanings: [],
    metadata: keepsId ? asMetadata(NAMESPACE, { id }) : undefined,
    sourceLine,
  };
}

/** The database becomes the prefix, since one corpus may have numbers from several. */
function prefixedId({ db_name: database, db_id: id }: Entity['normalized'][number]): string {
  const isBare = /^[\w./-]+$/.test(id) && !meansNoConcept(id) && !/^NIL[\d_-]/.test(id);
  const repeatsDatabase = id.toLowerCase().startsWith(`${database.toLowerCase()}_`);
  return isBare && !repeatsDatabase && /^[a-z][\w.-]*$/i.test(database) ? `${database}:${id}` : id;
}
