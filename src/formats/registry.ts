import { bigBio } from './bigBio';
import { biocJson } from './bioc/json';
import { biocXml } from './bioc/xml';
import { brat } from './brat';
import { conll } from './conll';
import { doccano } from './doccano';
import { elevant, elevantLinked } from './elevant';
import { isWritable, type Format, type WritableFormat } from './format';
import { kazu } from './kazu';
import { knowtator } from './knowtator';
import { labelStudio } from './labelStudio';
import { medCatTrainer } from './medCatTrainer';
import { mentionTable } from './mentionTable';
import { modelOutput } from './modelOutput';
import { neleval } from './neleval';
import { nif } from './nif';
import { prodigy } from './prodigy';
import { pubAnnotation } from './pubAnnotation';
import { pubtator } from './pubtator';
import { referent } from './referent';
import { semText, semTextPlain } from './semText';
import { spacy } from './spacy';
import { tac, tac15 } from './tac';
import { tei } from './tei';
import { jsonCas, xmi } from './uima';
import { webAnno } from './webAnno';
import { webAnnotation } from './webAnnotation';

/**
 * Every annotation format. To add one, implement `Format` or `WritableFormat` and list it here.
 * Detection takes the first match, so formats with more distinctive files come first.
 */
export const FORMATS: readonly Format[] = [
  biocXml,
  xmi,
  knowtator,
  jsonCas,
  medCatTrainer,
  bigBio,
  pubAnnotation,
  nif,
  biocJson,
  webAnnotation,
  kazu,
  semText,
  semTextPlain,
  labelStudio,
  modelOutput,
  spacy,
  prodigy,
  elevant,
  elevantLinked,
  doccano,
  referent,
  webAnno,
  brat,
  conll,
  tac15,
  tac,
  mentionTable,
  pubtator,
  neleval,
  tei,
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

/** Returns the first format that recognises the start of a file. */
export function detectFormat(head: string): Format | undefined {
  return FORMATS.find((format) => format.detect(head));
}
