// The elements come in the order of BioC.dtd.
import type { Document } from '../../model/document';
import { isEmpty } from '../common/fields';
import type { CountLoss } from '../format';
import { escapeAttribute, escapeText, withXmlCharacters } from '../xml';
import {
  OWN_HEADER,
  type BiocAnnotation,
  type BiocRelation,
  type BiocSentence,
  type Infons,
} from './records';
import { toBioc } from './writer';

const PROLOG =
  '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE collection SYSTEM "BioC.dtd">\n<collection>\n';

export const XML_FRAME = {
  start: PROLOG + joinLines(Object.entries(OWN_HEADER).map(([name, text]) => leaf(name, text))),
  between: '',
  end: '</collection>\n',
};

export function writeXml(document: Document, lose: CountLoss): string {
  const { id, infons, passages, relations, fields } = toBioc(document, lose);
  const xml = joinLines(
    branch('document', undefined, [
      leaf('id', id),
      ...infonLines(infons),
      ...passages.flatMap((passage) => pieceLines('passage', passage, passage.sentences)),
      ...relations.flatMap(relationLines),
    ]),
  );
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

function pieceLines(name: string, piece: BiocSentence, sentences: BiocSentence[] = []): string[] {
  return branch(name, undefined, [
    ...infonLines(piece.infons),
    leaf('offset', String(piece.offset)),
    ...(piece.text === undefined ? [] : [leaf('text', piece.text)]),
    ...piece.annotations.flatMap(annotationLines),
    ...sentences.flatMap((sentence) => pieceLines('sentence', sentence)),
    ...piece.relations.flatMap(relationLines),
  ]);
}

function annotationLines({ id, infons, locations, text = '' }: BiocAnnotation): string[] {
  return branch('annotation', id, [
    ...infonLines(infons),
    ...locations.map(({ start, end }) => `<location offset="${start}" length="${end - start}"/>`),
    leaf('text', text),
  ]);
}

function relationLines({ id, infons, nodes }: BiocRelation): string[] {
  const nodeLines = nodes.map(({ refid, role }) => {
    return `<node${attribute('refid', refid)}${attribute('role', role)}/>`;
  });
  return branch('relation', id, [...infonLines(infons), ...nodeLines]);
}

function infonLines(infons: Infons): string[] {
  return Object.entries(infons).map(([key, value]) => {
    const text = typeof value === 'string' || value === null ? value : JSON.stringify(value);
    return leaf('infon', text ?? '', attribute('key', key));
  });
}

function branch(name: string, id: string | undefined, lines: string[]): string[] {
  const opening = `<${name}${id === undefined ? '' : attribute('id', id)}>`;
  return [opening, ...lines.map((line) => `  ${line}`), `</${name}>`];
}

function leaf(name: string, text: string, attributes = ''): string {
  return `<${name}${attributes}>${escapeText(text)}</${name}>`;
}

function attribute(name: string, value: string): string {
  return ` ${name}="${escapeAttribute(value)}"`;
}

function joinLines(lines: string[]): string {
  return lines.map((line) => `  ${line}\n`).join('');
}
