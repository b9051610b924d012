// Writes BioC JSON with the same formatting as the file that was read.
import * as v from 'valibot';
import type { Document } from '../../model/document';
import { withKeyOrder } from '../asWritten';
import { isObject, listOf } from '../common/fields';
import type { CountLoss, WritableFormat } from '../format';
import type { BiocHeader, BiocLevel, BiocSentence } from './records';
import { loseOtherHeader, toBioc } from './writer';

const styleSchema = v.object({
  /** Empty if the file was not pretty-printed. Each document is then written on one line. */
  indent: v.pipe(v.string(), v.regex(/^[ \t]{0,8}$/)),
  /** For each list, such as "passages", the keys of its objects in their order. */
  keys: v.record(v.string(), v.array(v.string())),
  /** Whether non-ASCII characters are escaped, as Python does. */
  isAscii: v.boolean(),
});

export type JsonStyle = v.InferOutput<typeof styleSchema>;

const OWN_STYLE: JsonStyle = { indent: '', keys: {}, isAscii: false };

const LISTS = [
  'documents',
  'passages',
  'sentences',
  'annotations',
  'locations',
  'relations',
  'nodes',
];

/** The `bioctype` values that the Python BioC library writes. */
const KINDS: Record<string, string | undefined> = {
  documents: 'BioCDocument',
  passages: 'BioCPassage',
  sentences: 'BioCSentence',
};

/** Detects a file's formatting. `outer` is its collection, and `head` the start of its text. */
export function styleOf(outer: unknown, head: string): JsonStyle {
  const keys: JsonStyle['keys'] = {};
  const visit = (value: unknown, list: string) => {
    if (isObject(value)) {
      keys[list] ??= Object.keys(value);
      LISTS.forEach((name) => listOf(value[name]).forEach((item) => visit(item, name)));
    }
  };
  visit(outer, 'collection');
  const indent = /^\{\r?\n([ \t]{1,8})"[^\n]*,\r?\n/.exec(head)?.[1] ?? '';
  const isAscii = /\\u(?!00[01])[\da-f]{4}/i.test(head) && /^\p{ASCII}*$/u.test(head);
  return { indent, keys, isAscii };
}

/**
 * Returns a writer for a collection with this header. `kept` is the preserved style, which is
 * validated because users can edit metadata.
 */
export function jsonWriter(
  header: BiocHeader,
  kept?: unknown,
): Pick<WritableFormat, 'write' | 'frame'> {
  const style = v.is(styleSchema, kept) ? kept : OWN_STYLE;
  const margin = style.indent || '  ';
  const collection = { ...header, infons: header.infons ?? {}, documents: [] };
  const outer = serialize(withKeyOrder(collection, style.keys.collection), {
    ...style,
    indent: margin,
  });
  const [before, after] = outer.split(`\n${margin}"documents": []`);
  return {
    write: (document, lose) => {
      loseOtherHeader(document, header, lose);
      const json = serialize(styled(documentObject(document, lose), 'documents', style), style);
      return json.replace(/^|(?<=\n)/g, margin.repeat(2));
    },
    frame: {
      start: `${before}\n${margin}"documents": [\n`,
      between: ',\n',
      end: `\n${margin}]${after}\n`,
    },
  };
}

function serialize(value: unknown, { indent, isAscii }: JsonStyle): string {
  const json = JSON.stringify(value, undefined, indent);
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return isAscii ? json.replace(/[\x7f-\uffff]/g, escape) : json;
}

function styled(object: object, list: string, style: JsonStyle): object {
  const keys = style.keys[list] as string[] | undefined;
  const marker = keys?.includes('bioctype') && { bioctype: KINDS[list] };
  const result = withKeyOrder({ ...object, ...marker }, keys);
  for (const name of LISTS.filter((each) => Array.isArray(result[each]))) {
    result[name] = listOf(result[name]).map((item) =>
      isObject(item) ? styled(item, name, style) : item,
    );
  }
  // The specification has no document-level annotations, and this writer's list is always empty.
  if (list === 'documents' && keys && !keys.includes('annotations')) {
    delete result.annotations;
  }
  return result;
}

/** Writes every key, even if empty, because other readers require them. */
function documentObject(document: Document, lose: CountLoss): object {
  const record = toBioc(document, lose);
  const passages = record.passages.map((passage) => ({
    ...writePiece(passage, document.text === undefined && passage.sentences.length === 0),
    sentences: passage.sentences.map((sentence) => writePiece(sentence)),
  }));
  const { id, fields } = record;
  return { ...fields, id, ...writeLevel(record), passages };
}

function writePiece(piece: BiocSentence, isTextUnknown = false) {
  const text = piece.text ?? (isTextUnknown ? null : '');
  return { offset: piece.offset, text, ...writeLevel(piece) };
}

function writeLevel(level: BiocLevel) {
  return {
    infons: level.infons,
    annotations: level.annotations.map(({ id, infons, locations, text = '' }) => ({
      id,
      infons,
      text,
      locations: locations.map(({ start, end }) => ({ offset: start, length: end - start })),
    })),
    relations: level.relations.map((relation) => ({ id: '', ...relation })),
  };
}
