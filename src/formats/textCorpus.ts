// Reads corpora of unannotated texts: a table with a text column, or JSON records with a text key.
// They are not in the registry, because cluster tables and vocabularies may have such a column too.
import type { Document } from '../model/document';
import type { Input } from '../io/input';
import { InputError } from '../util/problems';
import { headingsWithRowNames, readRows, type Row } from '../io/table';
import { omit } from './common/fields';
import { firstRecords } from './common/jsonHead';
import { asMetadata, idOfText } from './common/toolExports';
import type { Format } from './format';
import { haveGainedDecimals, isMissing, withoutDecimals } from './mentionTable/cells';
import { referent } from './referent';
import { isJson, tableIn, withoutRemarks, type TableHead } from './structure';
import {
  findTextKeys,
  joinTitle,
  keysOfMentions,
  keysOfOneMention,
  type TextKeys,
} from './textFields';

const MAX_TITLE_ROWS = 10;
const MAX_HEADING_LENGTH = 60;

export type Reader = Pick<Format, 'name' | 'read' | 'readTexts'>;

/** Returns a reader if the file is a collection of texts. */
export function textCorpusReader({ name, head, isSheet }: Input): Reader | undefined {
  if (isJson(head)) {
    const records = firstRecords(withoutRemarks(head));
    // Sidecars and curations have a "text" too.
    const isOtherFile = records.some(({ format }) => /^referent-(?!document)/.test(String(format)));
    const hasListPerLine = /^\s*\[.*\]\s*[\r\n]\[/.test(head);
    const hasText = !isOtherFile && !hasListPerLine && records.some(isTextRecord);
    return hasText ? referent : undefined;
  }
  const table = tableIn(name, head, isSheet);
  const layout = table && findTextLayout(table);
  return (
    layout && {
      name: 'table',
      read: (input) => readTable(input, layout, false),
      readTexts: (input) => readTable(input, layout, true),
    }
  );
}

function isTextRecord(record: Record<string, unknown>): boolean {
  const keys = Object.keys(record).filter((key) => typeof record[key] === 'string');
  return findTextKeys(keys, (key) => /\s/.test(String(record[key]))) !== undefined;
}

interface TextLayout {
  separator: string;
  header: Row;
  headings: string[];
  /** The columns to read, or an error message if they are ambiguous. */
  keys: TextKeys | string;
  hasIdsWithDecimals: boolean;
}

function findTextLayout({ separator, rows }: TableHead): TextLayout | undefined {
  for (const [index, header] of rows.slice(0, MAX_TITLE_ROWS + 1).entries()) {
    const data = rows.slice(index + 1).map(({ cells }) => cells);
    const headings = headingsWithRowNames(header.cells, data);
    const valuesOf = (key?: string) =>
      data.map((cells) => cells[headings.indexOf(key ?? '\n')] ?? '');
    const isProse = (key: string) =>
      valuesOf(key).filter((cell) => /\s/.test(cell)).length > data.length / 2;
    const isShort = headings.every((cell) => cell.length <= MAX_HEADING_LENGTH);
    const keys = isShort ? findTextKeys(headings, isProse) : undefined;
    if (keys !== undefined) {
      const hasIdsWithDecimals = typeof keys === 'object' && haveGainedDecimals(valuesOf(keys.id));
      return { separator, header, headings, keys, hasIdsWithDecimals };
    }
  }
  return undefined;
}

async function* readTable(
  input: Input,
  layout: TextLayout,
  textsOnly: boolean,
): AsyncGenerator<Document> {
  const { separator, header, headings, keys } = layout;
  if (typeof keys === 'string' || input.side) {
    await input.close();
    const message = 'no columns of offsets are found; head them "start" and "end"';
    throw new InputError(
      input.name,
      header.line,
      typeof keys === 'string' && !input.side ? keys : message,
    );
  }
  input.warn(header.line, describe(keys));
  for await (const row of readRows(input, separator)) {
    const isRemark = row.isComment && row.cells.length < headings.length;
    // Skip titles, comments and the repeated headers of concatenated files.
    if (row.line <= header.line || isRemark || row.cells.join() === header.cells.join()) {
      continue;
    }
    const isRead = (column: number) => [keys.id, keys.title, keys.text].includes(headings[column]);
    const document =
      input.faultIn(row.line, isRead) ?? toDocument(row, { ...layout, keys }, textsOnly);
    if (typeof document === 'string') {
      input.skip(row.line, document);
    } else {
      yield { ...document, source: { annotationPath: input.path } };
    }
  }
}

/** Converts a row to a document, or returns an error message. */
function toDocument(
  row: Row,
  layout: TextLayout & { keys: TextKeys },
  textsOnly: boolean,
): Document | string {
  const { headings, header, keys } = layout;
  if (row.cells.slice(headings.length).some(Boolean)) {
    return 'this row has more cells than the header; is a separator not in quotes?';
  }
  // Keep a text's leading spaces, which offsets count, unless the header shows that cells are
  // padded.
  const isPadded = header.untrimmed?.some((cell) => /^\s/.test(cell));
  const written = (isPadded ? undefined : row.untrimmed) ?? row.cells;
  const cells = row.isComment ? written.with(0, `#${written[0]}`) : written;
  const cell = (key?: string) => (key === undefined ? '' : (cells[headings.indexOf(key)] ?? ''));
  const filled = (key?: string) => (isMissing(cell(key).trim()) ? '' : cell(key));
  if (row.cells.length <= headings.indexOf(keys.text)) {
    return `this row has no cell under "${keys.text}"`;
  }
  const all = Object.fromEntries(headings.filter(Boolean).map((key) => [key, filled(key).trim()]));
  const others = omit(all, keys.text, keys.id ?? '', keys.title ?? '');
  const suspect = textsOnly
    ? undefined
    : [...keysOfMentions(others), ...keysOfOneMention(others)].at(0);
  if (suspect !== undefined) {
    return `"${suspect}" may hold annotations, but only a table with one mention and its offsets in each row is read`;
  }
  const content = joinTitle(filled(keys.title), filled(keys.text));
  const named = layout.hasIdsWithDecimals
    ? withoutDecimals(cell(keys.id).trim())
    : cell(keys.id).trim();
  const id = named || idOfText(content.text ?? '');
  return { id, ...content, mentions: [], metadata: asMetadata('table', others) };
}

function describe({ id, title, text }: TextKeys): string {
  const texts = title === undefined ? `"${text}"` : `"${title}" and "${text}"`;
  const ids =
    id === undefined
      ? '; no column names the documents, so their ids are made from their texts'
      : `, and "${id}" as its id`;
  return `read each row as a document, with ${texts} as its text${ids}`;
}
