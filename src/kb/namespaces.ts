// The prefixes and URL patterns of well-known vocabularies, mostly as listed in the Bioregistry.

interface Vocabulary {
  /** Other prefixes of the vocabulary, in lower case. */
  synonyms?: string[];
  /** Patterns for URLs without their scheme and `www.`. The capture group is the local id. */
  addresses?: RegExp[];
}

const VOCABULARIES: Record<string, Vocabulary> = {
  aat: { addresses: [/^vocab\.getty\.edu\/(?:page\/)?aat\/(\d+)$/] },
  cellosaurus: {
    synonyms: ['cvcl'],
    addresses: [/^(?:cellosaurus\.org|web\.expasy\.org\/cellosaurus)\/(\w+)$/],
  },
  chebi: { addresses: [/^ebi\.ac\.uk\/chebi\/(?:searchId\.do\?chebiId=)?((?:CHEBI:)?\d+)$/] },
  dbpedia: { synonyms: ['dbr', 'dbpedia.en'] },
  dbsnp: { addresses: [/^ncbi\.nlm\.nih\.gov\/snp\/(rs\d+)$/] },
  doid: { synonyms: ['do'] },
  drugbank: { addresses: [/^(?:go\.drugbank\.com|drugbank\.ca)\/drugs\/(DB\d+)$/] },
  efo: { addresses: [/^ebi\.ac\.uk\/efo\/EFO_(\d+)$/] },
  ensembl: { addresses: [/^ensembl\.org\/id\/([\w.]+)$/] },
  geonames: {
    synonyms: ['geoname', 'geonameid'],
    addresses: [/^(?:sws\.)?geonames\.org\/(\d+)(?:\/[^/]*)?$/],
  },
  gnd: { addresses: [/^(?:d-nb\.info|lobid\.org)\/gnd\/([\dX-]+)(?:\/about)?$/] },
  hgnc: { addresses: [/^genenames\.org\/.*hgnc_id[/=]((?:HGNC:)?\d+)$/] },
  hp: { synonyms: ['hpo'], addresses: [/^hpo\.jax\.org\/(?:app\/)?browse\/term\/(HP:\d+)$/] },
  loinc: { synonyms: ['lnc'], addresses: [/^loinc\.org\/(?:rdf\/)?(\w+-\d)$/] },
  medgen: { addresses: [/^ncbi\.nlm\.nih\.gov\/medgen\/(\w+)$/] },
  mesh: {
    synonyms: ['msh'],
    addresses: [
      /^id\.nlm\.nih\.gov\/mesh\/(?:\d{4}\/)?(\w+)(?:\.[a-z3-]+)?$/,
      /^meshb\.nlm\.nih\.gov\/record\/ui\?ui=(\w+)/,
      /^ncbi\.nlm\.nih\.gov\/mesh\/(?:\?term=)?([A-Z]\d+)$/,
    ],
  },
  ncbigene: {
    synonyms: ['entrez', 'entrezgene', 'geneid', 'ncbi_gene', 'ncbi_geneid'],
    addresses: [/^ncbi\.nlm\.nih\.gov\/gene\/(\d+)$/],
  },
  ncbitaxon: {
    synonyms: [
      'ncbi_taxid',
      'ncbi_taxonomy',
      'ncbitaxonomy',
      'ncbi_taxon',
      'taxid',
      'taxon',
      'taxonomy',
    ],
    addresses: [
      /^ncbi\.nlm\.nih\.gov\/Taxonomy\/Browser\/wwwtax\.cgi\?(?:.*&)?id=(\d+)/,
      /^(?:ncbi\.nlm\.nih\.gov(?:\/datasets)?|purl\.uniprot\.org)\/taxonomy\/(\d+)$/,
    ],
  },
  ncit: {
    synonyms: ['nci', 'nci_thesaurus'],
    addresses: [/^ncicb\.nci\.nih\.gov\/xml\/owl\/EVS\/Thesaurus\.owl#(\w+)$/],
  },
  omim: { synonyms: ['mim'], addresses: [/^omim\.org\/(?:entry\/|O?MIM:)(\d+)(?:\?.*)?$/] },
  orcid: { addresses: [/^orcid\.org\/([\dX-]+)$/] },
  orphanet: {
    synonyms: ['ordo', 'orpha', 'orphanet.ordo'],
    addresses: [/^orpha\.net\/(?:ORDO\/Orphanet_|\w\w\/disease\/detail\/)(\d+)$/],
  },
  pleiades: { addresses: [/^pleiades\.stoa\.org\/places\/(\d+)(?:#this)?$/] },
  'pubchem.compound': {
    synonyms: ['cid', 'pubchem_cid'],
    addresses: [/^pubchem\.ncbi\.nlm\.nih\.gov\/compound\/(\d+)$/],
  },
  ror: { addresses: [/^ror\.org\/(0\w+)$/] },
  rxnorm: { synonyms: ['rxcui'] },
  snomedct: {
    synonyms: ['sct', 'sctid', 'snomed', 'snomed_ct', 'snomedct_us'],
    addresses: [/^snomed\.info\/id\/(\d+)$/],
  },
  tgn: { addresses: [/^vocab\.getty\.edu\/(?:page\/)?tgn\/(\d+)$/] },
  ulan: { addresses: [/^vocab\.getty\.edu\/(?:page\/)?ulan\/(\d+)$/] },
  umls: {
    synonyms: ['cui', 'umls.cui', 'umls_cui'],
    addresses: [
      /^(?:linkedlifedata\.com\/resource\/umls\/id|uts\.nlm\.nih\.gov\/uts\/umls\/concept)\/(C\d+)$/,
    ],
  },
  uniprot: {
    synonyms: ['swissprot', 'uniprotkb'],
    addresses: [/^(?:purl\.)?uniprot\.org\/uniprot(?:kb)?\/([\w-]+)(?:\/entry)?$/],
  },
  viaf: { addresses: [/^viaf\.org\/(?:\w\w\/)?viaf\/(\d+)$/] },
  wikidata: {
    synonyms: ['wd'],
    addresses: [
      /^(?:m\.)?wikidata\.org\/(?:entity|wiki)\/(?:Property:|Special:Entity\w+\/)?([A-Za-z]\d+)\b/,
    ],
  },
  wikipedia: { synonyms: ['enwiki', 'wikipedia.en'] },
};

/** Hosts that serve many vocabularies. The capture groups are the prefix and the local id. */
const RESOLVERS = [
  /^purl\.obolibrary\.org\/obo\/([A-Za-z]\w*?)_([^/#]+)$/,
  /^(?:identifiers\.org|bioregistry\.io|n2t\.net)\/(?:obo\.)?([\w.]+)[/:](.+)$/,
  /^purl\.bioontology\.org\/ontology\/(\w+)\/([^/]+)$/,
  /^bio2rdf\.org\/([\w.]+):(.+)$/,
];

/** The capture groups are the language, the site and the title. */
const ENCYCLOPEDIA =
  /^(?:(?!m\.)([a-z-]+)\.)?(?:m\.)?(wikipedia|dbpedia)\.org\/(?:wiki\/|resource\/|page\/|w\/index\.php\?title=)(.+)$/;

const CAPITALS = new Set(['drugbank', 'ensembl', 'gnd', 'mesh', 'umls', 'uniprot', 'wikidata']);

const NAMESPACES = new Map(
  Object.entries(VOCABULARIES).flatMap(([name, { synonyms = [] }]) =>
    [name, ...synonyms].map((prefix) => [prefix, name]),
  ),
);

const ADDRESSES = Object.entries(VOCABULARIES).flatMap(([prefix, { addresses = [] }]) =>
  addresses.map((pattern) => ({ prefix, pattern })),
);

/** The canonical lower-case name of the vocabulary that a prefix denotes. */
export function namespaceOf(prefix: string): string {
  // Ontologies cite SNOMED CT with the date of a release.
  const lowerCase = prefix.toLowerCase().replace(/(?<=^snomedct_us)_[\d_]+$/, '');
  return NAMESPACES.get(lowerCase) ?? lowerCase;
}

export function isWellKnown(namespace: string): boolean {
  return NAMESPACES.has(namespace);
}

/** Whether a vocabulary's local ids are always upper case, so that their case can be normalised. */
export function hasCapitals(namespace: string): boolean {
  return CAPITALS.has(namespace);
}

/** Whether a vocabulary's local ids are article titles. Each language has its own namespace. */
export function hasTitles(namespace: string): boolean {
  return /^(?:wikipedia|dbpedia)(?:\.[a-z-]+)?$/.test(namespace);
}

/** Converts a URL, given without its scheme and `www.`, to a CURIE if its vocabulary is known. */
export function curieOfAddress(address: string): { prefix: string; local: string } | undefined {
  const article = ENCYCLOPEDIA.exec(address);
  if (article) {
    const [, language = 'en', site, title] = article;
    return { prefix: `${site}.${language}`, local: title };
  }
  for (const pattern of RESOLVERS) {
    const parts = pattern.exec(address);
    if (parts) {
      return { prefix: parts[1], local: parts[2] };
    }
  }
  for (const { prefix, pattern } of ADDRESSES) {
    const parts = pattern.exec(address);
    if (parts) {
      return { prefix, local: parts[1] };
    }
  }
  return undefined;
}
