import type { Document } from '../../model/document';
import { isDecided, type Meaning, type Mention } from '../../model/mention';
import { Offsets } from '../../text/offsets';
import { extent, type Span } from '../../text/span';
import { irisOfLink, toIri } from '../common/iris';
import type { CountLoss } from '../format';
import { loseMissingText, loseOtherMetadata } from '../losses';
import { extrasOf, type Property } from './extras';
import { PREFIXES } from './graph';

export const HEADER = Object.entries(PREFIXES)
  .map(([prefix, namespace]) => `@prefix ${prefix}: <${namespace}> .\n`)
  .join('');

export function write(document: Document, lose: CountLoss): string {
  const { sections, sentences = [] } = document;
  loseMissingText(document, lose);
  loseOtherMetadata(document, 'nif', lose);

  const stretches = new Stretches(document);
  let turtle = stretches.context();
  for (const section of withoutEmpty(sections, lose)) {
    const type = section.name === 'title' ? 'nif:Title' : 'nif:Paragraph';
    turtle += stretches.describe(section, type, [`rdfs:label ${literal(section.name)}`]);
  }
  for (const sentence of withoutEmpty(sentences, lose)) {
    turtle += stretches.describe(sentence, 'nif:Sentence', []);
  }
  for (const mention of document.mentions) {
    if (mention.status === 'REJECTED') {
      lose('rejected mentions');
      continue;
    }
    countLosses(mention, lose);
    const { spans, quoted } = mention;
    const words = spans.length === 1 ? quoted : undefined;
    turtle += stretches.describe(extent(spans), 'nif:Phrase', aboutMention(mention), words);
  }
  return turtle;
}

function withoutEmpty<Part extends Span>(parts: Part[], lose: CountLoss): Part[] {
  parts
    .filter(({ start, end }) => start >= end)
    .forEach(() => lose('empty sections and sentences'));
  return parts.filter(({ start, end }) => start < end);
}

/** Writes a document's text and its stretches, each with a unique IRI. */
class Stretches {
  private readonly offsets: Offsets;
  private readonly base: string;
  private readonly contextIri: string;
  private readonly uses = new Map<string, number>();

  constructor(private readonly document: Document) {
    this.offsets = new Offsets(document.text ?? '', 'codePoints');
    this.base = toIri('document', document.id);
    // RFC 5147 lets a range run to the end of a text whose length is unknown.
    const length = document.text === undefined ? '' : this.offsets.length;
    this.contextIri = `${this.base}#char=0,${length}`;
    this.uses.set(this.contextIri, 1);
  }

  context(): string {
    const { text, metadata } = this.document;
    const { language, properties = [] } = extrasOf(metadata);
    const statements = ['a nif:String, nif:RFC5147String, nif:Context'];
    if (text !== undefined) {
      statements.push(...indexes({ start: 0, end: this.offsets.length }));
      statements.push(`nif:isString ${literal(text, language)}`);
    }
    return resource(this.contextIri, [...statements, ...properties.map(formatProperty)]);
  }

  describe(span: Span, type: string, more: string[], quoted?: string): string {
    const written = this.offsets.toFile(span);
    const iri = `${this.base}#char=${written.start},${written.end}`;
    const use = (this.uses.get(iri) ?? 0) + 1;
    this.uses.set(iri, use);
    const words = this.document.text?.slice(span.start, span.end) ?? quoted;
    // Add a suffix, or two resources with the same span would merge.
    return resource(use === 1 ? iri : `${iri}_${use}`, [
      `a nif:String, ${use === 1 ? 'nif:RFC5147String, ' : ''}${type}`,
      `nif:referenceContext <${this.contextIri}>`,
      ...indexes(written),
      ...(words === undefined ? [] : [`nif:anchorOf ${literal(words)}`]),
      ...more,
    ]);
  }
}

function aboutMention(mention: Mention): string[] {
  const { link, className, provenance, meanings, note, metadata } = mention;
  return [
    ...irisOfLink(link).map((iri) => `itsrdf:taIdentRef <${iri}>`),
    ...classAndConfidence(className, provenance?.confidence),
    // Write candidates only beside a link, or readers would take the best one for the link.
    ...(link ? meanings.map(annotationUnit) : []),
    ...(note ? [`rdfs:comment ${literal(note)}`] : []),
    ...(extrasOf(metadata).properties ?? []).map(formatProperty),
  ];
}

function annotationUnit({ id, className, probability }: Meaning): string {
  const ref = `itsrdf:taIdentRef <${toIri('concept', id)}>`;
  return `nif:annotationUnit [ ${[ref, ...classAndConfidence(className, probability)].join(' ; ')} ]`;
}

function classAndConfidence(className?: string, confidence?: number): string[] {
  return [
    ...(className ? [`itsrdf:taClassRef <${toIri('class', className)}>`] : []),
    ...(Number.isFinite(confidence) ? [`itsrdf:taConfidence "${confidence}"^^xsd:double`] : []),
  ];
}

function countLosses(mention: Mention, lose: CountLoss): void {
  const { spans, link, meanings, provenance = {} } = mention;
  if (spans.length > 1) {
    lose('gaps in discontinuous mentions');
  }
  if (isDecided(mention) || provenance.author !== undefined) {
    lose('statuses and authors of decisions');
  }
  if (provenance.matcher ?? provenance.strategy ?? provenance.reason) {
    lose('reasons for suggestions');
  }
  if (!link && meanings.length > 0) {
    lose('candidates of unlinked mentions');
  }
}

function resource(iri: string, statements: string[]): string {
  return `\n<${iri}>\n    ${statements.join(' ;\n    ')} .\n`;
}

function indexes({ start, end }: Span): string[] {
  return [
    `nif:beginIndex "${start}"^^xsd:nonNegativeInteger`,
    `nif:endIndex "${end}"^^xsd:nonNegativeInteger`,
  ];
}

function formatProperty(property: Property): string {
  if ('iri' in property) {
    return `<${property.predicate}> <${property.iri}>`;
  }
  const { predicate, value, language, datatype } = property;
  const type = datatype && !language ? `^^<${datatype}>` : '';
  return `<${predicate}> ${literal(value, language)}${type}`;
}

/** JSON's escapes are all valid in Turtle, except those of lone surrogates. */
function literal(value: string, language?: string): string {
  const quoted = JSON.stringify(value.replace(/\p{Cs}/gu, '\ufffd'));
  return language ? `${quoted}@${language}` : quoted;
}
