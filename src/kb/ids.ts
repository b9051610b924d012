// Parses and normalises ids by their syntax alone. `idRules.ts` adds the knowledge base and corpus.
import { curieOfAddress, hasCapitals, hasTitles, isWellKnown, namespaceOf } from './namespaces';

/** A parsed id. All spellings of one id have the same parts. */
export interface IdParts {
  /**
   * In lower case: a CURIE's prefix, or else a URL's host and path. Empty for a bare (unprefixed)
   * id.
   */
  namespace: string;
  /** Percent-decoded, in NFC, and with underscores for spaces. */
  local: string;
  /** Whether the id is a URL of an unknown vocabulary. */
  isUrl: boolean;
}

const OBO_PURL = /^https?:\/\/purl\.obolibrary\.org\/obo\/([A-Za-z]\w*?)_([^/#.]+)$/;

/** As NCBI's pages and the LINNAEUS corpus write a taxon. */
const TAXON = /^(?:(?:NCBI[:_]_?)?txid:?|species:ncbi:)(\d+)$/i;

/** Converts an OBO PURL to the CURIE that OBO files and corpora use. Other IRIs are unchanged. */
export function compactIri(iri: string): string {
  const parts = OBO_PURL.exec(iri);
  return parts ? `${parts[1]}:${parts[2]}` : iri;
}

/** Parses a pointer to an `xml:id`, as TEI writes its links: "#goethe" or "persons.xml#goethe". */
export function splitPointer(id: string): { start: string; name: string } | undefined {
  const parts = id.includes('#') && /^((?:[^:#]+\.xml)?#)([\p{L}_][\p{L}\p{M}\d._-]*)$/u.exec(id);
  return parts ? { start: parts[1], name: parts[2] } : undefined;
}

export function splitId(id: string): IdParts {
  const plain = plainSpelling(id);
  const taxon = TAXON.exec(plain)?.[1];
  if (taxon !== undefined) {
    return { namespace: 'ncbitaxon', local: taxon, isUrl: false };
  }
  if (!plain.includes(':')) {
    const { start = '#', name = plain } = splitPointer(plain) ?? {};
    return start === '#' ? { namespace: '', local: name, isUrl: false } : splitAddress(plain);
  }
  const address = /^<?https?:\/\/(?:www\.)?(.*?)\/?>?$/i.exec(plain)?.[1];
  return address === undefined ? splitCurie(plain) : splitAddress(address);
}

/**
 * A key that is equal for all spellings of one id. It is a valid id, but may not occur in the data.
 */
export function idKey(id: string): string {
  return keyOfParts(splitId(id));
}

export function keyOfParts({ namespace, local, isUrl }: IdParts): string {
  if (isUrl) {
    return `http://${namespace}${local}`;
  }
  return namespace === '' ? local : `${namespace.toUpperCase()}:${local}`;
}

/** Whether two ids are equal, or one could be the other with its prefix omitted. */
export function mayBeSameId(a: string, b: string): boolean {
  const [first, second] = [splitId(a), splitId(b)];
  return (
    keyOfParts(first) === keyOfParts(second) ||
    mayStandFor(first, second) ||
    mayStandFor(second, first)
  );
}

/** Whether `vague` could be `prefixed` with its prefix omitted or only implied. */
export function mayStandFor(unprefixed: IdParts, prefixed: IdParts): boolean {
  if (prefixed.namespace === '') {
    return false;
  }
  const curie = underscoredCurie(unprefixed);
  if (curie && keyOfParts(curie) === keyOfParts(prefixed)) {
    return true;
  }
  if (unprefixed.namespace === '') {
    return isWithoutPrefix(unprefixed, prefixed);
  }
  // A URL may contain the prefix, as …/onto/yso/p1 does for yso:p1.
  return (
    unprefixed.isUrl &&
    unprefixed.local === prefixed.local &&
    unprefixed.namespace.split(/[./#]/).includes(prefixed.namespace)
  );
}

export function isWithoutPrefix(bare: IdParts, { namespace, local }: IdParts): boolean {
  return bare.namespace === '' && withUsualCase(bare.local, namespace) === local;
}

/** Reads EFO_1, alone or at the end of a URL, as EFO:1. This is a guess: Apollo_11 also fits. */
export function underscoredCurie({ namespace, local, isUrl }: IdParts): IdParts | undefined {
  const parts = (isUrl || namespace === '') && /^([A-Za-z][A-Za-z\d]*)_(\w+)$/.exec(local);
  return parts ? { namespace: namespaceOf(parts[1]), local: parts[2], isUrl: false } : undefined;
}

/**
 * Capitalises the first letter of a Wikipedia title, and all letters of an upper-case-only code.
 */
function withUsualCase(local: string, namespace: string): string {
  if (hasTitles(namespace)) {
    return local.replace(/^\p{Ll}/u, (letter) => {
      const capital = letter.toUpperCase();
      return capital.length === letter.length ? capital : letter;
    });
  }
  return hasCapitals(namespace) && /\d/.test(local) ? local.toUpperCase() : local;
}

function plainSpelling(id: string): string {
  if (!/[^\w:./#-]/.test(id)) {
    return id;
  }
  return percentDecoded(id).normalize('NFC').trim().replace(/\s/g, '_');
}

/** Decodes percent escapes. An invalid escape is kept verbatim, as in "100%_Love". */
export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

function splitAddress(written: string): IdParts {
  const address = written.replace(/^[^/]+/, (host) => host.toLowerCase());
  const curie = curieOfAddress(address);
  if (curie) {
    return partsOf(namespaceOf(curie.prefix), curie.local);
  }
  const cut = Math.max(address.lastIndexOf('/'), address.lastIndexOf('#')) + 1;
  const namespace = address.slice(0, cut).toLowerCase();
  return { namespace, local: address.slice(cut), isUrl: true };
}

function splitCurie(id: string): IdParts {
  // A fast path for PREFIX:123, the form of nearly all of a knowledge base's millions of ids.
  const numbered = /^([A-Za-z][\w.-]*):([A-Z]*\d+)$/.exec(id);
  if (numbered) {
    return { namespace: namespaceOf(numbered[1]), local: numbered[2], isUrl: false };
  }
  const curie = id.replace(/^urn:miriam:(?:obo\.)?/i, '').replace(/^obo:([A-Za-z]\w*?)_/i, '$1:');
  const [, prefix, rest] = /^([A-Za-z][\w.-]*):(.+)$/.exec(curie) ?? [];
  const namespace = namespaceOf(prefix ?? '');
  if (hasTitles(namespace)) {
    return partsOf(namespace, rest);
  }
  // A blank may follow the prefix of a number, as in "OMIM: 100100".
  if (isWellKnown(namespace) && /^_?(?:[A-Za-z]+:)?[A-Za-z]*\d+$/.test(rest)) {
    return partsOf(namespace, rest.replace(/^_/, ''));
  }
  // A title such as Alien:_Resurrection has a colon, but no prefix.
  const parts = /^((?:[A-Za-z][\w.-]*:)+)([^_:/][^:]*)$/.exec(curie);
  if (!parts) {
    return { namespace: '', local: id, isUrl: false };
  }
  const prefixes = new Set(parts[1].slice(0, -1).split(':').map(namespaceOf));
  return partsOf([...prefixes].join(':'), parts[2]);
}

function partsOf(namespace: string, written: string): IdParts {
  // Some ids repeat their prefix, as efo:EFO_1 and identifiers.org/go/GO:1 do.
  const repeat = hasTitles(namespace) ? null : /^([A-Za-z]+)[:_](?=.)/.exec(written);
  const isRepeat = repeat !== null && namespaceOf(repeat[1]) === namespace;
  const local = isRepeat ? written.slice(repeat[0].length) : written;
  return { namespace, local: withUsualCase(local, namespace), isUrl: false };
}
