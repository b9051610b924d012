import type { Document } from '../../model/document';
import type { Input } from '../../io/input';
import { withLineEnds } from '../asWritten';
import type { WritableFormat } from '../format';
import {
  childrenNamed,
  childText,
  firstElementNames,
  readXmlRecords,
  type XmlElement,
} from '../../io/xml';
import { BiocReader } from './reader';
import {
  extrasOf,
  headerOf,
  OWN_HEADER,
  parseLocations,
  parseOffset,
  type BiocAnnotation,
  type BiocDocument,
  type BiocHeader,
  type BiocLevel,
  type BiocRelation,
  type BiocSentence,
  type Infons,
} from './records';
import { checkedStyle, OWN_STYLE, styleOf } from './xmlStyle';
import { xmlWriter } from './xmlWriter';

export const biocXml: WritableFormat = {
  name: 'bioc',
  title: 'BioC XML',
  extension: '.xml',
  detect,
  read,
  ...xmlWriter(OWN_HEADER, OWN_STYLE),
  styledAfter: ({ metadata }) => {
    const extras = extrasOf(metadata);
    const writer = xmlWriter(headerOf(metadata), checkedStyle(extras.xmlStyle));
    return withLineEnds({ ...biocXml, ...writer }, extras);
  },
};

const LEVEL_CHILDREN = ['infon', 'annotation', 'relation'];

/** The allowed children of each element. Unlisted elements contain only text. */
const CHILDREN = new Map([
  ['collection', ['source', 'date', 'key', 'infon', 'document']],
  ['document', [...LEVEL_CHILDREN, 'id', 'passage']],
  ['passage', [...LEVEL_CHILDREN, 'offset', 'text', 'sentence']],
  ['sentence', [...LEVEL_CHILDREN, 'offset', 'text']],
  ['annotation', ['infon', 'location', 'text']],
  ['relation', ['infon', 'node']],
]);

/** Checks the first child too, because other XML formats, such as MARC, also have this root. */
function detect(head: string): boolean {
  const [root, first] = firstElementNames(head);
  return root === 'collection' && isChildOf(root, first);
}

function isChildOf(parent: string, name: string): boolean {
  return CHILDREN.get(parent)?.includes(name) ?? false;
}

async function* read(input: Input): AsyncGenerator<Document> {
  const reader = new BiocReader(input);
  const xmlStyle = styleOf(input.head);
  const header: BiocHeader = {};
  let infons: Infons = {};
  for await (const element of readXmlRecords(input)) {
    reportUnknown('collection', element, input);
    if (element.name === 'document') {
      const document = reader.read(
        readDocument(element, input),
        { ...header, infons },
        { xmlStyle },
      );
      yield* document ? [document] : [];
    } else if (element.name === 'infon') {
      infons = { ...infons, ...readInfons([element], input) };
    } else if (isChildOf('collection', element.name)) {
      header[element.name] = element.text.trim();
    }
  }
}

function reportUnknown(parent: string, { name, line, children }: XmlElement, input: Input): void {
  if (isChildOf(parent, name)) {
    children.forEach((child) => reportUnknown(name, child, input));
  } else {
    input.warnOnce(line, `BioC has no <${name}> within <${parent}>; it is left out`);
  }
}

function readDocument(element: XmlElement, input: Input): BiocDocument {
  const passages = childrenNamed(element, 'passage').map((passage) => ({
    ...readPiece(passage, input),
    sentences: childrenNamed(passage, 'sentence').map((sentence) => readPiece(sentence, input)),
  }));
  return { id: childText(element, 'id')?.trim() ?? '', ...readLevel(element, input), passages };
}

function readPiece(element: XmlElement, input: Input): BiocSentence {
  const offset = parseOffset(childText(element, 'offset'));
  return { offset, text: childText(element, 'text'), ...readLevel(element, input) };
}

function readLevel(element: XmlElement, input: Input): BiocLevel {
  return {
    infons: readInfons(childrenNamed(element, 'infon'), input),
    annotations: childrenNamed(element, 'annotation').flatMap((each) =>
      readAnnotation(each, input),
    ),
    relations: childrenNamed(element, 'relation').map((each) => readRelation(each, input)),
    line: element.line,
  };
}

function readAnnotation(element: XmlElement, input: Input): BiocAnnotation[] {
  const { attributes, line } = element;
  const locations = parseLocations(childrenNamed(element, 'location').map((l) => l.attributes));
  if (typeof locations === 'string') {
    input.skip(line, locations);
    return [];
  }
  const infons = readInfons(childrenNamed(element, 'infon'), input);
  return [{ id: attributes.id, infons, locations, text: childText(element, 'text'), line }];
}

function readRelation(element: XmlElement, input: Input): BiocRelation {
  const { id } = element.attributes;
  const infons = readInfons(childrenNamed(element, 'infon'), input);
  const nodes = childrenNamed(element, 'node').map(({ attributes: { refid = '', role = '' } }) => {
    return { refid, role };
  });
  return { ...(id !== undefined && { id }), infons, nodes };
}

function readInfons(elements: XmlElement[], input: Input): Infons {
  const infons = new Map<string, string>();
  for (const { attributes, text, line } of elements) {
    const { key = '' } = attributes;
    const earlier = infons.get(key) ?? text;
    if (earlier !== text) {
      input.warnOnce(line, `the infon "${key}" has several values; they are joined with |`);
    }
    infons.set(key, earlier === text ? text : `${earlier}|${text}`);
  }
  return Object.fromEntries(infons);
}
