import type { JSONPath } from 'jsonc-parser';
import * as v from 'valibot';
import type { Document } from '../model/document';
import type { Input } from '../io/input';
import { checkShape } from '../io/json';
import type { Span } from '../text/span';
import { addTo, groupBy } from '../util/collections';
import { classLinkAndAttributes, type Attribute } from './common/attributes';
import {
  firstName,
  isObject,
  listOf,
  nameOrNumber,
  omit,
  wholeNumber,
  type Fields,
} from './common/fields';
import { firstObject, firstRecords } from './common/jsonHead';
import { isIdLabel } from './common/linkFields';
import { asMetadata, idOfText } from './common/toolExports';
import type { Format } from './format';
import { readJsonRecords, type JsonRecord } from './jsonRecords';
import { looksLikeCode } from './linkFields';
import { placeMentions, type WrittenMention } from './placing';

/** Also what TextAE saves. Offsets count code points, and ends are exclusive. */
export const pubAnnotation: Format = {
  name: 'pubannotation',
  title: 'PubAnnotation',
  detect,
  read,
};

const NAMESPACE = 'pubannotation';
/** A discontinuous mention may be a chain of denotations, of which all but one have this label. */
const FRAGMENT = '_FRAGMENT';
const CHAINED = '_lexicallyChainedTo';
const READ_KEYS = ['text', 'sourceid', 'denotations', 'attributes', 'modifications', 'tracks'];

const spanSchema = v.object({ begin: wholeNumber, end: wholeNumber });
const denotationSchema = v.object({
  id: v.nullish(nameOrNumber, ''),
  span: v.pipe(
    v.unknown(),
    v.transform((span) => [span].flat()),
    v.array(spanSchema),
  ),
  obj: v.nullish(nameOrNumber, ''),
});

interface Denotation {
  id: string;
  spans: Span[];
  label: string;
  line: number;
}

/** One project's annotations of a text, and where they are in the record. */
interface Track {
  fields: Fields;
  path: JSONPath;
}

function detect(head: string): boolean {
  return firstRecords(head).some(
    (record) =>
      Array.isArray(record.denotations) ||
      'denotations' in firstObject(record.tracks) ||
      // A long text can push the denotations out of the head.
      ('sourcedb' in record && 'sourceid' in record),
  );
}

async function* read(input: Input): AsyncGenerator<Document> {
  for await (const record of readJsonRecords(input)) {
    const fields = isObject(record.value) ? record.value : {};
    const { text, sourceid, divid } = fields;
    if (typeof text !== 'string') {
      input.skip(record.lineAt(), 'expected an object with the text in "text"');
      continue;
    }
    const tracks = tracksOf(fields);
    if (tracks.length > 1) {
      const message = 'several projects annotated the same text; the mentions of each are kept';
      input.warnOnce(record.lineAt('tracks'), message);
    }
    const written = tracks.flatMap((track) => mentionsOf(track, record, input));
    const relations = tracks.flatMap((track) => relationsOf(track.fields));
    const id = firstName(sourceid) ?? idOfText(text);
    yield {
      id: firstName(divid) === undefined ? id : `${id}-${firstName(divid)}`,
      text,
      sections: [],
      mentions: placeMentions(text, written, { unit: 'codePoints' }, input),
      metadata: asMetadata(NAMESPACE, { ...omit(fields, ...READ_KEYS), relations }),
      source: { annotationPath: input.path },
    };
  }
}

function tracksOf(fields: Fields): Track[] {
  const listed = listOf(fields.tracks).map((track, index) => ({
    fields: isObject(track) ? track : {},
    path: ['tracks', index],
  }));
  return [{ fields, path: [] }, ...listed].filter(
    (track) => listOf(track.fields.denotations).length > 0,
  );
}

function objectsIn(list: unknown): Fields[] {
  return listOf(list).filter(isObject);
}

function relationsOf({ relations }: Fields): Fields[] {
  return objectsIn(relations).filter(({ pred }) => pred !== CHAINED);
}

function mentionsOf(track: Track, record: JsonRecord, input: Input): WrittenMention[] {
  const { fields } = track;
  const attributes = attributesBySubject(fields);
  const base = objectsIn(fields.namespaces).find(({ prefix }) => prefix === '_base')?.uri;
  const keepsIds = relationsOf(fields).length > 0;
  const denotations = joinFragments(denotationsOf(track, record, input), fields, input);
  return denotations.map(({ id, spans, label, line }) => {
    const isLocalId = typeof base === 'string' && /^[\w.-]*\d{3}[\w.-]*$/.test(label);
    const isId = isIdLabel(label) || looksLikeCode(label) || /^\d+$/.test(label);
    const labelled = classLinkAndAttributes(
      isLocalId ? { text: base + label, isId: true } : { text: label, isId },
      attributes.get(id) ?? [],
      (message) => input.warnOnce(line, message),
    );
    const project = track.path.length > 0 ? fields.project : undefined;
    return {
      spans,
      ...labelled,
      status: labelled.link ? 'SELECTED' : 'TO_DISAMBIGUATE',
      meanings: [],
      metadata: asMetadata(NAMESPACE, { id: keepsIds ? id : '', project }),
      sourceLine: line,
    };
  });
}

function denotationsOf({ fields, path }: Track, record: JsonRecord, input: Input): Denotation[] {
  return listOf(fields.denotations).flatMap((value, index) => {
    const line = record.lineAt(...path, 'denotations', index);
    const checked = checkShape(denotationSchema, value);
    if (checked.fault !== undefined) {
      input.skip(line, `denotation ${index + 1}: ${checked.fault}`);
      return [];
    }
    const { id, span, obj } = checked.value;
    return { id, spans: span.map(({ begin, end }) => ({ start: begin, end })), label: obj, line };
  });
}

/** A modification, such as "Negation", is the older form of an attribute that is true. */
function attributesBySubject({ attributes, modifications }: Fields): Map<string, Attribute[]> {
  const flags = objectsIn(modifications).map(({ pred, obj }) => ({ subj: obj, pred, obj: true }));
  const bySubject = new Map<string, Attribute[]>();
  for (const { subj, pred, obj } of [...objectsIn(attributes), ...flags]) {
    const value = typeof obj === 'boolean' ? String(obj) : firstName(obj);
    const [subject, name] = [firstName(subj), firstName(pred)];
    if (subject !== undefined && name !== undefined && value !== undefined) {
      addTo(bySubject, subject, [name, value]);
    }
  }
  return bySubject;
}

/** Gives each denotation the spans of the fragments that are chained to it, in either direction. */
function joinFragments(denotations: Denotation[], fields: Fields, input: Input): Denotation[] {
  const fragments = new Map(
    denotations.filter(({ label }) => label === FRAGMENT).map((each) => [each.id, each]),
  );
  const links = objectsIn(fields.relations)
    .filter(({ pred }) => pred === CHAINED)
    .map(({ subj, obj }) => ({ from: firstName(subj) ?? '', to: firstName(obj) ?? '' }))
    .map(({ from, to }) => (fragments.has(to) ? { from, to } : { from: to, to: from }));
  const linksFrom = groupBy(links, ({ from }) => from);
  const unused = new Set(fragments.values());
  const joined = denotations
    .filter(({ label }) => label !== FRAGMENT)
    .map((denotation) => {
      const parts = new Set([denotation]);
      for (const part of parts) {
        unused.delete(part);
        const next = linksFrom.get(part.id)?.flatMap(({ to }) => fragments.get(to) ?? []);
        next?.forEach((fragment) => parts.add(fragment));
      }
      const spans = [...parts].flatMap((part) => part.spans).sort((a, b) => a.start - b.start);
      return { ...denotation, spans };
    });
  unused.forEach(({ id, line }) => input.skip(line, `the fragment ${id} is chained to no mention`));
  return joined;
}
