import { dictionary } from './dictionary';
import { obo } from './obo';
import { oboGraphs } from './oboGraphs';
import { rdfXml } from './rdfXml';
import type { KnowledgeBaseReader } from './reader';
import { semixConcepts } from './semixConcepts';
import { table } from './table';
import { nTriples, turtle } from './turtle';

/** In the order of detection: formats with a more distinctive start come first. */
export const READERS: readonly KnowledgeBaseReader[] = [
  rdfXml,
  nTriples,
  turtle,
  semixConcepts,
  oboGraphs,
  obo,
  dictionary,
  table,
];

export const READER_NAMES = READERS.map(({ name }) => name);
