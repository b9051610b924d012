// Finds the version that a knowledge base states at the start of its file.

/** Best first. OWL has RDF/XML, Turtle, N-Triples, OWL/XML and the functional syntax. */
const DECLARATIONS = [
  /^data-version:[ \t]*(\S.*)/m,
  /<(?:\w+:)?versionInfo\b[^>]*(?<!\/)>\s*([^<\s][^<]*)</,
  /[:#]versionInfo>?\s+"([^"]+)"/,
  /[:#]versionIRI>?\s+(?:\w+:resource="|<)([^">]+)/,
  /\bversionIRI="([^"]+)"/,
  /^Ontology\(\s*<[^>]*>\s*<([^>]+)>/m,
  // OBO Graphs, SSSOM and CTD
  /"graphs"[^]*?"version"\s*:\s*"([^"]+)"/,
  /^#\s*mapping_set_version:[ \t]*["']?([^"'\r\n]+)/m,
  /^# Report created:[ \t]*(\S.*)/m,
];

/** A concept can have a version of its own, so the search ends at the first concept. */
const FIRST_CONCEPT = /^\[Term\]|<owl:Class\b|\s(?:a|rdf:type) owl:Class\b|^Declaration\(|"nodes"/m;

export function declaredVersion(head: string): string | undefined {
  const [header] = head.split(FIRST_CONCEPT, 1);
  return DECLARATIONS.map((pattern) => pattern.exec(header)?.[1].trim()).find(Boolean);
}

/** SNOMED CT, MeSH and UMLS have their version only in the names of their files or folders. */
const NAMED_VERSIONS = [
  /sct2_[^\\/]*_(\d{8})\.txt(\.gz)?$/i,
  /[\\/](?:desc|supp)(\d{4})\.(xml|gz|zip)\b/i,
  /(\d{4}A[A-D])\b.*MRCONSO\.RRF/i,
];

export function versionInPath(path: string): string | undefined {
  return NAMED_VERSIONS.map((pattern) => pattern.exec(path)?.[1]).find(Boolean);
}
