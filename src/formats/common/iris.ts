// Linked data needs IRIs. Other names are wrapped in a URN on writing, and unwrapped on reading.
import { linkTo, type Link } from '../../model/mention';

/** What a wrapped name stands for. */
type NameKind = 'document' | 'concept' | 'class' | 'annotation';

/** The namespace that GERBIL and its corpora use for entities outside the knowledge base. */
const NIL_BASE = 'http://aksw.org/notInWiki/';
const NIL_IRI = /^https?:\/\/[^/]+\/(?:notInWiki|unknown_entity)(?:\/(.*))?$/is;
const WRAPPED = /^urn:referent:(?:document|concept|class|annotation):(.*)$/s;

/** Whether the name is an absolute IRI that Turtle can write between angle brackets. */
export function isIri(name: string): boolean {
  return /^[a-z][a-z\d+.-]*:[^\s\p{Cc}<>"{}|^`\\]+$/iu.test(name);
}

/**
 * Whether the name is a URL or URN. A CURIE such as MESH:D1 is not, and JSON-LD might expand it.
 */
export function isAddress(name: string): boolean {
  return isIri(name) && /^([^:]+:\/|urn:)/i.test(name);
}

/** Returns a URL or URN unchanged, and wraps any other name in a `urn:referent:` IRI. */
export function toIri(kind: NameKind, name: string): string {
  // Also wrap a document name that contains "#", because the fragment is needed for offsets.
  const isTaken =
    WRAPPED.test(name) || NIL_IRI.test(name) || (kind === 'document' && name.includes('#'));
  return isAddress(name) && !isTaken ? name : `urn:referent:${kind}:${percentEncode(name)}`;
}

export function fromIri(iri: string): string {
  const wrapped = WRAPPED.exec(iri);
  return wrapped ? percentDecode(wrapped[1]) : iri;
}

export function irisOfLink(link: Link | undefined): string[] {
  if (link?.kind === 'nil') {
    return [NIL_BASE + percentEncode(link.cluster ?? '')];
  }
  return link?.ids.map((id) => toIri('concept', id)) ?? [];
}

export function isNilIri(iri: string): boolean {
  return iri === 'NIL' || NIL_IRI.test(iri);
}

/** Builds a link from IRIs. A NIL beside a concept is ignored. */
export function linkOfIris(iris: string[]): Link | undefined {
  const ids = iris.filter((iri) => !isNilIri(iri)).map(fromIri);
  if (ids.length > 0) {
    return linkTo(...new Set(ids));
  }
  if (iris.length === 0) {
    return undefined;
  }
  const cluster = NIL_IRI.exec(iris[0])?.[1];
  return cluster ? { kind: 'nil', cluster: percentDecode(cluster) } : { kind: 'nil' };
}

function percentEncode(name: string): string {
  // Encode a name made only of dots, which parsers would treat as a relative path.
  return name.replace(/^\.+$|[^\w.:,()'&+@!~*-]+/g, (characters) =>
    Buffer.from(characters).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

/** Unlike `decodeURIComponent`, this leaves a stray percent sign alone. */
export function percentDecode(encoded: string): string {
  return encoded.replace(/(%[\da-f]{2})+/gi, (bytes) =>
    Buffer.from(bytes.replaceAll('%', ''), 'hex').toString(),
  );
}
