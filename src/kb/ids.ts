/** An id taken apart. A CURIE and the URLs that stand for it give the same parts. */
export interface IdParts {
  /** In lower case: a CURIE's prefix, or else a URL's host and folder. Empty for a bare id. */
  namespace: string;
  local: string;
  isUrl: boolean;
}

/** Prefixes that different communities use for one vocabulary. */
const NAMESPACE_ALIASES = new Map([
  ['msh', 'mesh'],
  ['mim', 'omim'],
  ['hpo', 'hp'],
  ['wd', 'wikidata'],
  ['dbr', 'dbpedia'],
]);

/** Addresses whose vocabulary is known. Each captures the local id, and may capture the prefix. */
const KNOWN_URLS: { pattern: RegExp; namespace?: string }[] = [
  { pattern: /^purl\.obolibrary\.org\/obo\/(?<prefix>[A-Za-z]\w*?)_(?<local>[^/#]+)$/ },
  { pattern: /^(?:identifiers\.org|bioregistry\.io)\/(?<prefix>[\w.]+)[/:](?<local>.+)$/ },
  { pattern: /^(?:m\.)?wikidata\.org\/(?:entity|wiki)\/(?<local>\w+)/, namespace: 'wikidata' },
  { pattern: /^id\.nlm\.nih\.gov\/mesh\/(?:\d{4}\/)?(?<local>\w+)/, namespace: 'mesh' },
  { pattern: /^meshb\.nlm\.nih\.gov\/record\/ui\?ui=(?<local>\w+)/, namespace: 'mesh' },
  { pattern: /^omim\.org\/entry\/(?<local>\d+)/, namespace: 'omim' },
  { pattern: /^dbpedia\.org\/(?:resource|page)\/(?<local>.+)$/, namespace: 'dbpedia' },
];

const OBO_PURL = /^https?:\/\/purl\.obolibrary\.org\/obo\/([A-Za-z]\w*?)_([^/#.]+)$/;

/** An OBO address becomes the CURIE that OBO files and corpora use. Any other stays as it is. */
export function compactIri(iri: string): string {
  const parts = OBO_PURL.exec(iri);
  return parts ? `${parts[1]}:${parts[2]}` : iri;
}

export function splitId(id: string): IdParts {
  const address = /^<?https?:\/\/(?:www\.)?(.*?)\/?>?$/i.exec(id)?.[1];
  if (address !== undefined) {
    return splitAddress(address);
  }
  // A title such as Alien:_Resurrection has a colon, but no prefix.
  const curie = /^(?:[A-Za-z][\w.-]*:)*?([A-Za-z][\w.-]*):([^\s_:/][^\s:]*)$/.exec(id);
  if (curie) {
    return { namespace: namespaceOf(curie[1]), local: curie[2], isUrl: false };
  }
  return { namespace: '', local: id, isUrl: false };
}

function splitAddress(address: string): IdParts {
  for (const { pattern, namespace } of KNOWN_URLS) {
    const groups = pattern.exec(address)?.groups;
    if (groups) {
      const local = percentDecode(groups.local);
      return { namespace: namespace ?? namespaceOf(groups.prefix), local, isUrl: false };
    }
  }
  const cut = Math.max(address.lastIndexOf('/'), address.lastIndexOf('#')) + 1;
  const local = percentDecode(address.slice(cut));
  return { namespace: address.slice(0, cut).toLowerCase(), local, isUrl: true };
}

function namespaceOf(prefix: string): string {
  const lowerCase = prefix.toLowerCase();
  return NAMESPACE_ALIASES.get(lowerCase) ?? lowerCase;
}

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
