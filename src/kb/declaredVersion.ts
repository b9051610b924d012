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
