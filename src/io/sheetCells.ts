// The text that a cell of a workbook stands for.
import * as ssf from 'ssf';
import type { CellFault } from './storedFile';
import { childrenOf, isNamed } from './workbookXml';
import type { XmlElement } from './xml';

/** What the cells of all sheets refer to. */
export interface CellContext {
  strings: string[];
  /** By the index of a cell's style. */
  formats: NumberFormat[];
  date1904: boolean;
  /** The program that wrote the workbook has left its formulas for Excel to calculate. */
  awaitsCalculation: boolean;
}

interface NumberFormat {
  code: string;
  isDate: boolean;
  /** For a format that only adds zeros and fixed text, as "HP:"0000000 does: its decimal places. */
  decimals?: number;
}

export interface CellValue {
  text: string;
  fault?: Pick<CellFault, 'kind' | 'message'>;
}

const EXACT_DIGITS = 15;
const AS_TEXT = 'format its column as text, and enter it again';
const MAX_FORMAT_LENGTH = 255;
/** The built-in date formats of East Asian and Thai locales, which `ssf` has no codes for. */
const LOCAL_DATE = /^(2[7-9]|3[0-6]|5[0-8]|7[1-9]|8[01])$/;

/** `styles` has the children of the root of styles.xml. */
export function numberFormatsOf(styles: XmlElement[]): NumberFormat[] {
  const own = childrenOf(styles.find(isNamed('numFmts')), 'numFmt');
  const codes = new Map(own.map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
  return childrenOf(styles.find(isNamed('cellXfs')), 'xf').map(({ attributes }) => {
    const { numFmtId: id = '0' } = attributes;
    const builtIn = LOCAL_DATE.test(id) ? 'yyyy-mm-dd' : ssf.get_table()[Number(id)];
    const code = (codes.get(id) ?? builtIn ?? 'General').slice(0, MAX_FORMAT_LENGTH);
    const padding = /^0+(?:\.(0{1,15}))?$/.exec(code.replace(/^("[^"]*"|\\.)+/, ''));
    return {
      code,
      isDate: ssf.is_date(code),
      decimals: padding ? (padding[1] ?? '').length : undefined,
    };
  });
}

/** Joins the runs of a rich text, without the phonetic guides of Japanese. */
export function textOf(item: XmlElement | undefined): string {
  const runs = [item, ...childrenOf(item, 'r')].flatMap((run) => childrenOf(run, 't'));
  return unescape(runs.map(({ text }) => text).join(''));
}

/** A character that XML cannot hold is written as in _x000D_. */
function unescape(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}

export function valueOf(cell: XmlElement, context: CellContext): CellValue {
  const { t: type = 'n', s: style = '0' } = cell.attributes;
  const value = cell.children.find(isNamed('v'))?.text ?? '';
  const formula = cell.children.find(isNamed('f'));
  const isBlank = value === '' || (value === '0' && context.awaitsCalculation);
  if (formula && type === 'n' && isBlank) {
    const message = 'has a formula without a result; open the workbook in Excel and save it';
    return { text: `=${formula.text}`, fault: { kind: 'uncalculated', message } };
  }
  if (type === 'inlineStr' || value === '') {
    return { text: textOf(cell.children.find(isNamed('is'))) };
  }
  switch (type) {
    case 's':
      return { text: context.strings[Number(value)] ?? '' };
    case 'b':
      return { text: value === '1' ? 'TRUE' : 'FALSE' };
    case 'e':
      return errorValue(value);
    case 'd':
      return dateValue(value.replace(/T00:00:00.*/, ''));
    case 'n':
      return numberValue(value, context.formats.at(Number(style)), context);
    default:
      return { text: unescape(value) };
  }
}

/** #N/A is how a look-up says that there is no value. A leading "#" would start a comment. */
function errorValue(error: string): CellValue {
  const message = `has the error ${error}`;
  return error === '#N/A'
    ? { text: '' }
    : { text: error.slice(1), fault: { kind: 'error', message } };
}

function dateValue(date: string): CellValue {
  const message = `holds the date ${date}, as Excel makes one of SEPT2 or 1-2; ${AS_TEXT}`;
  return { text: date, fault: { kind: 'date', message } };
}

function numberValue(written: string, format: NumberFormat | undefined, context: CellContext) {
  const number = Number(Number(written).toPrecision(EXACT_DIGITS));
  if (format?.isDate) {
    const code = Number.isInteger(number) ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm:ss';
    return dateValue(ssf.format(code, number, { date1904: context.date1904 }) || written);
  }
  if (Math.abs(number) >= 10 ** EXACT_DIGITS) {
    // Programs other than Excel may write every digit of a long id.
    const message = `holds ${written}, a number that has lost its last digits; ${AS_TEXT}`;
    const fault = /^-?\d+$/.test(written) ? undefined : ({ kind: 'rounded', message } as const);
    return { text: written, fault };
  }
  const showsAll =
    format?.decimals !== undefined && Number(number.toFixed(format.decimals)) === number;
  return { text: showsAll ? ssf.format(format.code, number) : String(number) };
}
