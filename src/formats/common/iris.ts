// Linked data names everything by an IRI. Other names are wrapped in one, and unwrapped on reading.
import { linkTo, type Link } from '../../model/mention';

/** What a wrapped name stands for. */
export type NameKind = 'document' | 'concept' | 'class' | 'annotation';

/** Where GERBIL and its corpora put entities that the knowledge base lacks. */
const NIL_BASE = 'http://aksw.org/notInWiki/';
const NIL_IRI = /^https?:\/\/[^/]+\/(?:notInWiki|unknown_entity)(?:\/(.*))?$/is;
const WRAPPED = /^urn:referent:(?:document|concept|class|annotation):(.*)$/s;

/** Whether Turtle can hold this between angle brackets, and no base address would change it. */
export function isIri(name: string): boolean {
  return /^[a-z][a-z\d+.-]*:[^\s\p{Cc}<>"{}|^`\\]+$/iu.test(name);
}

/** A CURIE such as MESH:D1 only looks like an IRI, and JSON-LD might expand it. */
export function isAddress(name: string): boolean {
  return isIri(name) && /^([^:]+:\/|urn:)/i.test(name);
}

export function toIri(kind: NameKind, name: string): string {
  // A document's fragment is needed for offsets.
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

/** A concept wins over a NIL beside it. */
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
  // Parsers take a name of dots alone for a step up the path.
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
