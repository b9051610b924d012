import { dictionary } from './dictionary';
import { obo } from './obo';
import { oboGraphs } from './oboGraphs';
import { owlFunctional } from './owlFunctional';
import { geoNames } from './publishers/geoNames';
import { mesh } from './publishers/mesh';
import { ncbiGene } from './publishers/ncbiGene';
import { ncbiTaxonomy } from './publishers/ncbiTaxonomy';
import { snomed } from './publishers/snomed';
import { umls } from './publishers/umls';
import { wikidata } from './publishers/wikidata';
import { rdfXml } from './rdfXml';
import type { KnowledgeBaseReader } from './reader';
import { savedConcepts } from './savedConcepts';
import { semixConcepts } from './semixConcepts';
import { sssom } from './sssom';
import { table } from './table';
import { annif } from './termLists/annif';
import { oger } from './termLists/oger';
import { scispacy } from './termLists/scispacy';
import { nTriples, turtle } from './turtle';

/** In the order of detection: formats with a more distinctive start come first. */
export const READERS: readonly KnowledgeBaseReader[] = [
  savedConcepts,
  umls,
  snomed,
  ncbiGene,
  ncbiTaxonomy,
  geoNames,
  mesh,
  wikidata,
  owlFunctional,
  rdfXml,
  nTriples,
  turtle,
  semixConcepts,
  scispacy,
  oboGraphs,
  obo,
  sssom,
  annif,
  oger,
  dictionary,
  table,
];

export const READER_NAMES = READERS.map(({ name }) => name);
