// Tells attributes from other data in formats that mix the two, such as a table's columns.
import type { Attributes } from '../model/mention';
import type { Fields } from './common/fields';
import { isLinkName, looksLikeIds } from './linkFields';

/** Marks a field as an attribute, whatever its name and value suggest. */
const MARK = 'attribute:';

/** Names of ids, authors, timestamps, scores and quoted words. */
const BOOKKEEPING = new RegExp(
  `(^|[\\W_])(${[
    'id|uuid|at|by|date|time|timestamp|hash|user|username|author|annotator|source',
    'score|confidence|probability|prob|rank|index|row|line|start|end|batch|split|fold',
    'text|notes?|comments?|remarks?|names?|title|context|sentence|snippet|before|after|candidates?',
  ].join('|')})$|^column \\d+$|^unnamed`,
  'i',
);

/** Schemes use these names too, as in "Time: past". Only digits show that they are bookkeeping. */
const MEASURED = /^(time|confidence)$/i;

/** A longer value is prose, and not one of a few choices. */
const MAX_VALUE_LENGTH = 60;

/** A format's fields, divided. `others` belong in the mention's metadata. */
export interface SplitFields {
  attributes?: Attributes;
  others: Fields;
}

/** Returns the value that a field has as an attribute, or undefined if it is not one. */
type ReadValue = (name: string, value: unknown) => string | undefined;

export function markedName(name: string): string {
  return MARK + name;
}

export function isMarked(field: string): boolean {
  return field.startsWith(MARK) && field !== MARK;
}

export function attributeNameOf(field: string): string {
  return isMarked(field) ? field.slice(MARK.length) : field;
}

/** Whether a field that nothing declares looks like something that an annotator chose. */
export function looksLikeAttribute(name: string, value: string): boolean {
  const isBookkeeping = MEASURED.test(name) ? /\d/.test(value) : BOOKKEEPING.test(name);
  const isChoice = value.trim() !== '' && value.length <= MAX_VALUE_LENGTH && !/\n/.test(value);
  return name !== '' && isChoice && !isBookkeeping && !isLinkName(name) && !looksLikeIds(value);
}

export function splitFields(fields: Fields, read: ReadValue): SplitFields {
  const attributes: [string, string][] = [];
  const others: [string, unknown][] = [];
  for (const [field, written] of Object.entries(fields)) {
    const value = isMarked(field) && typeof written === 'string' ? written : read(field, written);
    if (value) {
      attributes.push([attributeNameOf(field), value]);
    } else {
      others.push([field, written]);
    }
  }
  return { attributes: attributesFrom(attributes), others: Object.fromEntries(others) };
}

/** Leaves out empty names and values. Returns undefined if nothing is left. */
export function attributesFrom(entries: [name: string, value: string][]): Attributes | undefined {
  const filled = entries.filter(([name, value]) => name !== '' && value !== '');
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

/** Spreadsheets and data frames write a flag as TRUE or True, and no value as NA. */
export function splitColumns(cells: Fields): SplitFields {
  return splitFields(cells, (name, cell) => {
    if (typeof cell !== 'string' || /^(#?N\/A|NA|nan|NaN|<NA>|null|NULL|\\N)$/.test(cell)) {
      return undefined;
    }
    const value = /^(true|false)$/i.test(cell) ? cell.toLowerCase() : cell;
    return looksLikeAttribute(name, value) ? value : undefined;
  });
}

export function isAttributeCell(heading: string, cell = ''): boolean {
  return splitColumns({ [heading]: cell }).attributes !== undefined;
}

/** INCEpTION writes "false" for each flag that is not set. A slot refers to another mention. */
export function splitFeatures(features: Fields): SplitFields {
  return splitFields(features, (name, value) => {
    if (typeof value !== 'string' || name.startsWith('ROLE_') || /->\d+$/.test(value)) {
      return undefined;
    }
    return value !== 'false' && looksLikeAttribute(name, value) ? value : undefined;
  });
}
