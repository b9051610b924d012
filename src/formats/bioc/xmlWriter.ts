// Writes BioC XML, with elements in the order that BioC.dtd requires.
import type { Document } from '../../model/document';
import { isEmpty, isObject } from '../common/fields';
import type { CountLoss, WritableFormat } from '../format';
import { escapeAttribute, escapeText, withXmlCharacters } from '../../io/xml';
import {
  OWN_HEADER,
  textOf,
  type BiocAnnotation,
  type BiocHeader,
  type BiocRelation,
  type BiocSentence,
  type Infons,
} from './records';
import { loseOtherHeader, toBioc } from './writer';
import type { XmlStyle } from './xmlStyle';

interface Element {
  name: string;
  attributes?: Record<string, string | undefined>;
  /** Undefined for a self-closing element. */
  content?: string | Element[];
}

/** Returns a writer for a collection with this header. */
export function xmlWriter(
  header: BiocHeader,
  style: XmlStyle,
): Pick<WritableFormat, 'write' | 'frame'> {
  const leaves = Object.keys(OWN_HEADER).map((name) => ({ name, content: textOf(header[name]) }));
  const infons = infonElements(isObject(header.infons) ? header.infons : {});
  const start = [...leaves, ...infons].map((element) => serialize(element, 1, style)).join('');
  return {
    write: (document, lose) => {
      loseOtherHeader(document, header, lose);
      return writeXml(document, style, lose);
    },
    frame: {
      start: withXmlCharacters(`${style.prolog}<collection>${start}`),
      between: '',
      end: `${breakBefore('/collection', 0, style)}</collection>\n`,
    },
  };
}

function writeXml(document: Document, style: XmlStyle, lose: CountLoss): string {
  const { id, infons, passages, relations, fields } = toBioc(document, lose);
  const content = [
    { name: 'id', content: id },
    ...infonElements(infons),
    ...passages.map((passage) => pieceElement('passage', passage, passage.sentences)),
    ...relations.map(relationElement),
  ];
  const xml = serialize({ name: 'document', content }, 1, style);
  const allowed = withXmlCharacters(xml);
  if (allowed !== xml) {
    lose("documents' control characters, which XML cannot hold");
  }
  if (!isEmpty(fields)) {
    lose("documents' keys that only BioC JSON has");
  }
  if (id !== id.trim()) {
    lose('blanks around document ids');
  }
  return allowed;
}

function pieceElement(name: string, piece: BiocSentence, sentences: BiocSentence[] = []): Element {
  const content = [
    ...infonElements(piece.infons),
    { name: 'offset', content: String(piece.offset) },
    ...(piece.text === undefined ? [] : [{ name: 'text', content: piece.text }]),
    ...piece.annotations.map(annotationElement),
    ...sentences.map((sentence) => pieceElement('sentence', sentence)),
    ...piece.relations.map(relationElement),
  ];
  return { name, content };
}

function annotationElement({ id, infons, locations, text = '' }: BiocAnnotation): Element {
  const places = locations.map(({ start, end }) => {
    return { name: 'location', attributes: { offset: String(start), length: String(end - start) } };
  });
  const content = [...infonElements(infons), ...places, { name: 'text', content: text }];
  return { name: 'annotation', attributes: { id }, content };
}

function relationElement({ id, infons, nodes }: BiocRelation): Element {
  const members = nodes.map((attributes) => ({ name: 'node', attributes }));
  return { name: 'relation', attributes: { id }, content: [...infonElements(infons), ...members] };
}

function infonElements(infons: Infons): Element[] {
  return Object.entries(infons).map(([key, value]) => {
    const text = typeof value === 'string' || value === null ? value : JSON.stringify(value);
    return { name: 'infon', attributes: { key }, content: text ?? '' };
  });
}

/** Serialises an element, including the line break before it. */
function serialize(element: Element, depth: number, style: XmlStyle): string {
  const { name, content } = element;
  const opening = `${breakBefore(name, depth, style)}<${name}${formatAttributes(element, style)}`;
  if (content === undefined || (content === '' && style.shortensEmpty)) {
    return opening + style.emptyEnd;
  }
  if (typeof content === 'string') {
    return `${opening}>${escapeText(content, style.escaped)}</${name}>`;
  }
  const children = content.map((child) => serialize(child, depth + 1, style)).join('');
  return `${opening}>${children}${breakBefore(`/${name}`, depth, style)}</${name}>`;
}

function breakBefore(tag: string, depth: number, { joined, indent }: XmlStyle): string {
  return joined.includes(tag) ? '' : `\n${indent.repeat(depth)}`;
}

function formatAttributes({ name, attributes = {} }: Element, style: XmlStyle): string {
  const mark = style.singleQuoted.includes(name) ? "'" : '"';
  const formatted = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}=${mark}${escapeAttribute(value, mark)}${mark}`,
  );
  return (name === 'location' && style.lengthFirst ? formatted.reverse() : formatted).join('');
}
