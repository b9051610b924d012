import { elevant, elevantLinked } from './elevant';
import { isWritable, type Format, type WritableFormat } from './format';
import { neleval } from './neleval';
import { pubtator } from './pubtator';
import { referent } from './referent';

/** In the order of detection: the more telling a format's start, the earlier. */
export const FORMATS: readonly Format[] = [
  // XML and RDF.
  // JSON.
  elevant,
  elevantLinked,
  referent,
  // Lines.
  pubtator,
  neleval,
];

export const WRITABLE_FORMATS = FORMATS.filter(isWritable);

export const FORMAT_NAMES = FORMATS.map(({ name }) => name);

export const WRITABLE_NAMES = WRITABLE_FORMATS.map(({ name }) => name);

export function formatNamed(name: string): Format | undefined {
  return FORMATS.find((format) => format.name === name);
}

export function writableFormatNamed(name: string): WritableFormat | undefined {
  return WRITABLE_FORMATS.find((format) => format.name === name);
}

export function detectFormat(head: string): Format | undefined {
  return FORMATS.find((format) => format.detect(head));
}
