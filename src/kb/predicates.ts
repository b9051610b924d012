import { compactIri } from './ids';

/** The relation of a concept to its parents, whatever a format calls it. */
export const IS_A = 'is_a';

export interface Predicate {
  id: string;
  /** The names by which users can refer to the predicate, each normalised by `nameKey`. */
  names: string[];
  label?: string;
  symmetric: boolean;
  transitive: boolean;
}

/** Prefixes that need no declaration. */
export const COMMON_PREFIXES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  skosxl: 'http://www.w3.org/2008/05/skos-xl#',
  oboInOwl: 'http://www.geneontology.org/formats/oboInOwl#',
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  isothes: 'http://purl.org/iso25964/skos-thes#',
  schema: 'http://schema.org/',
} as const;

const { rdf, rdfs, owl, skos, skosxl } = COMMON_PREFIXES;

export const PARENT_PREDICATES = [IS_A, `${rdfs}subClassOf`, `${skos}broader`];

/** Whether an IRI is in the RDF, RDFS, OWL or SKOS namespace. */
export function isStandard(id: string): boolean {
  return [rdf, rdfs, owl, skos, skosxl].some((namespace) => id.startsWith(namespace));
}

/**
 * Expands a name such as "skos:altLabel" to a predicate id, for formats that declare no prefixes.
 */
export function predicateId(name: string): string {
  const prefix = name.slice(0, name.indexOf(':'));
  return Object.hasOwn(COMMON_PREFIXES, prefix)
    ? COMMON_PREFIXES[prefix as keyof typeof COMMON_PREFIXES] + name.slice(prefix.length + 1)
    : compactIri(name);
}

/** A predicate's name for messages: its prefixed form if it has one, or else its id. */
export function shortNameOf(id: string, prefixes: Iterable<[string, string]>): string {
  return prefixedForms(id, prefixes).find((form) => /^[^:]*:[^/#]+$/.test(form)) ?? id;
}

function prefixedForms(id: string, prefixes: Iterable<[string, string]>): string[] {
  return [...Object.entries(COMMON_PREFIXES), ...prefixes]
    .filter(([, address]) => id.startsWith(address))
    .map(([prefix, address]) => `${prefix}:${id.slice(address.length)}`);
}

/** Normalises a predicate's name, so that "part of", "part_of" and "partOf" are equal. */
export function nameKey(name: string): string {
  const id = compactIri(name.replace(/^<(.*)>$/, '$1'));
  return id.includes('/') ? id : id.toLowerCase().replace(/[\s_-]/g, '');
}

/** The normalised names of a predicate: its IRI, its local name and its prefixed forms. */
export function namesOf(id: string, prefixes: Iterable<[string, string]>): string[] {
  const prefixed = prefixedForms(id, prefixes);
  const local = /[^/#]*$/.exec(id)?.[0] ?? '';
  // BFO:0000050 is written BFO_0000050 in its IRI.
  return [id, local, local.replace(':', '_'), ...prefixed].filter(Boolean).map(nameKey);
}

/** Merges predicates with the same id, combining their names and traits. `is_a` comes first. */
export function joinPredicates(predicates: readonly Predicate[]): Predicate[] {
  const names = PARENT_PREDICATES.flatMap((id) => namesOf(id, []));
  const byId = new Map<string, Predicate>([
    [IS_A, { id: IS_A, names, symmetric: false, transitive: true }],
  ]);
  for (const predicate of predicates) {
    const first = byId.get(predicate.id) ?? predicate;
    byId.set(predicate.id, {
      id: predicate.id,
      names: [...new Set([...first.names, ...predicate.names])],
      label: first.label ?? predicate.label,
      symmetric: first.symmetric || predicate.symmetric,
      transitive: first.transitive || predicate.transitive,
    });
  }
  return [...byId.values()];
}
