import { elevant, elevantLinked } from './elevant';
import type { Format } from './format';
import { neleval } from './neleval';
import { pubtator } from './pubtator';
import { referent } from './referent';

/** In the order of detection: the more telling a format's start, the earlier. */
export const FORMATS: readonly Format[] = [elevant, elevantLinked, referent, pubtator, neleval];

export const FORMAT_NAMES = FORMATS.map(({ name }) => name);

export function formatNamed(name: string): Format | undefined {
  return FORMATS.find((format) => format.name === name);
}

export function detectFormat(head: string): Format | undefined {
  return FORMATS.find((format) => format.detect(head));
}
