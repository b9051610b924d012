// Reads the lines of WebAnno TSV 3 into layers, sentences and rows.
import type { Input, Line } from '../../io/input';
import { InputError } from '../../util/problems';
import type { Span } from '../../text/span';
import { shorten } from '../../util/strings';
import { unescape } from './cells';

export interface Layer {
  kind: 'span' | 'chain' | 'relation';
  /** The full name of its type, such as webanno.custom.Gene. */
  name: string;
  /** One name for each column. A layer without features has one unnamed column. */
  features: string[];
  firstColumn: number;
  line: number;
}

/** A token or a part of one, with its offsets as written. */
export interface Row extends Span {
  /** Such as 1-2, or 1-2.1 for a part of that token. */
  address: string;
  word: string;
  /** The cells of the layers' columns. */
  cells: string[];
  line: number;
}

export interface WrittenSentence {
  id?: string;
  lines: string[];
  rows: Row[];
}

export interface Sheet {
  layers: Layer[];
  sentences: WrittenSentence[];
}

export const FORMAT_LINE = /^"?#FORMAT=WebAnno TSV (\d+)(?:\.(\d+))?/i;

const LAYER_KINDS: Record<string, Layer['kind']> = { SP: 'span', CH: 'chain', RL: 'relation' };
const NEWEST_MINOR_VERSION = 3;

/** Yields one sheet (document) for each format line, since files may have been concatenated. */
export async function* sheetsOf(input: Input): AsyncGenerator<Sheet> {
  let sheet: Sheet | undefined;
  for await (const line of input.lines()) {
    if (FORMAT_LINE.test(line.text)) {
      requireKnownVersion(line, input);
      yield* sheet ? [sheet] : [];
      sheet = { layers: [], sentences: [] };
    } else if (line.text.trim() !== '') {
      const fault = sheet ? addLine(sheet, line) : 'expected "#FORMAT=WebAnno TSV 3.3" first';
      if (fault !== undefined) {
        input.skip(line.number, fault);
      }
    }
  }
  yield* sheet ? [sheet] : [];
}

export function isPartOfToken({ address }: Row): boolean {
  return address.includes('.');
}

function requireKnownVersion({ text, number }: Line, input: Input): void {
  const [, major, minor = '0'] = FORMAT_LINE.exec(text) ?? [];
  if (major !== '3' || Number(minor) > NEWEST_MINOR_VERSION) {
    const known = `Referent reads 3.0 to 3.${NEWEST_MINOR_VERSION}`;
    throw new InputError(input.name, number, `this is WebAnno TSV ${major}.${minor}; ${known}`);
  }
}

/** Returns an error message if the line cannot be used. */
function addLine(sheet: Sheet, { text, number }: Line): string | undefined {
  if (!text.startsWith('#')) {
    return addRow(sheet, text.split('\t'), number);
  }
  // Tabs in the text are escaped, so a bare trailing tab is a spreadsheet's padding.
  const [, key = '', value = ''] = /^#([\w.]+)=(.*)/s.exec(text.replace(/(?<!\t)\t+$/, '')) ?? [];
  if (key === 'Text') {
    nextSentence(sheet).lines.push(unescape(value));
  } else if (key === 'Sentence.id') {
    nextSentence(sheet).id = unescape(value);
  } else if (/^T_(SP|CH|RL)$/.test(key)) {
    const [name, ...features] = value.trim().split('|');
    sheet.layers.push({
      kind: LAYER_KINDS[key.slice(2)],
      name,
      features: features.length > 0 ? features : [''],
      firstColumn: columnCount(sheet),
      line: number,
    });
  } else {
    return `"${shorten(text)}" is no line of WebAnno TSV 3`;
  }
  return undefined;
}

function columnCount({ layers }: Sheet): number {
  const last = layers.at(-1);
  return last ? last.firstColumn + last.features.length : 0;
}

/** Returns the sentence that has no rows yet, creating it if necessary. */
function nextSentence({ sentences }: Sheet): WrittenSentence {
  if (sentences.at(-1)?.rows.length !== 0) {
    sentences.push({ lines: [], rows: [] });
  }
  return sentences[sentences.length - 1];
}

function addRow(sheet: Sheet, written: string[], line: number): string | undefined {
  const [address, offsets = '', word = '', ...cells] = written.map((cell, column) =>
    column === 2 ? cell : cell.trim(),
  );
  const [, start, end] = /^(\d{1,15})-(\d{1,15})$/.exec(offsets) ?? [];
  if (!/^\d+-\d+(\.\d+)?$/.test(address) || start === undefined) {
    return 'expected a token such as "1-2", offsets such as "5-7" and a word, with tabs between';
  }
  const sentence = sheet.sentences.at(-1) ?? nextSentence(sheet);
  const expected = columnCount(sheet);
  const found = cells.findLastIndex((cell) => cell !== '') + 1;
  // A wrong column count is harmless only if all cells are empty: values may have shifted.
  const isValid = found === expected || cells.every((cell) => cell === '_' || cell === '');
  const span = { start: Number(start), end: Number(end) };
  sentence.rows.push({ ...span, address, word, cells: isValid ? cells : [], line });
  return isValid ? undefined : `the header names ${expected} columns after the word, not ${found}`;
}
