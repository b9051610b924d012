import { basename } from 'node:path';
import type { Document } from '../model/document';
import type { Input } from '../io/input';
import {
  childrenNamed,
  childText,
  firstElementNames,
  readXmlRecords,
  rootAttributes,
  type XmlElement,
} from '../io/xml';
import { spansKey } from '../text/span';
import { collect, groupBy } from '../util/collections';
import { classLinkAndAttributes, type Attribute } from './common/attributes';
import { asMetadata, looksLikeId, markedBy, noteSeveralAuthors } from './common/toolExports';
import type { Format } from './format';
import { placeMentions, type WrittenMention } from './placing';
import { openSource } from './webAnnotation/sources';

/**
 * Annotations in a.txt.knowtator.xml, on the text in a.txt, as Knowtator 1 and 2 and eHOST write
 * them. Offsets count UTF-16 units, and ends are exclusive.
 */
export const knowtator: Format = {
  name: 'knowtator',
  title: 'Knowtator XML',
  detect,
  read,
  mainFilesOf: (companion) => (/\.txt$/i.test(companion) ? [companion + SUFFIX] : []),
};

const SUFFIX = '.knowtator.xml';

/** What the two versions of the format say about an annotation. */
interface Annotation {
  element: XmlElement;
  id?: string;
  label?: string;
  author?: string;
  quoted?: string;
  slots: Attribute[];
  /** The slots that are filled by other annotations, with their ids. */
  references: Attribute[];
}

function detect(head: string): boolean {
  const [root] = firstElementNames(head);
  return (
    root === 'knowtator-project' ||
    (root === 'annotations' &&
      ('textSource' in rootAttributes(head) || /<classMention\s/.test(head)))
  );
}

async function* read(input: Input): AsyncGenerator<Document> {
  const { textSource } = rootAttributes(input.head);
  const elements = await collect(readXmlRecords(input));
  if (firstElementNames(input.head)[0] === 'annotations') {
    const name = textSource ?? basename(input.name).replace(/(\.knowtator)?\.xml$/i, '');
    yield await toDocument(name, annotationsOfVersion1(elements), input);
  }
  for (const document of elements.filter(({ name }) => name === 'document')) {
    const { id = '', 'text-file': name = `${id}.txt` } = document.attributes;
    yield await toDocument(name, childrenNamed(document, 'annotation').map(ofVersion2), input);
  }
}

function childAttribute(element: XmlElement | undefined, child: string, name: string) {
  return element && childrenNamed(element, child)[0]?.attributes[name];
}

/** An annotation refers to a class mention, which has its class and refers to its slots. */
function annotationsOfVersion1(elements: XmlElement[]): Annotation[] {
  const byId = new Map(elements.map((element) => [element.attributes.id, element]));
  byId.delete(undefined);
  return elements
    .filter(({ name }) => name === 'annotation')
    .map((element) => {
      const id = childAttribute(element, 'mention', 'id');
      const classMention = byId.get(id);
      const slots = (classMention ? childrenNamed(classMention, 'hasSlotMention') : []).flatMap(
        ({ attributes }) => byId.get(attributes.id) ?? [],
      );
      const isReference = ({ name }: XmlElement) => name === 'complexSlotMention';
      return {
        element,
        id,
        label: childAttribute(classMention, 'mentionClass', 'id'),
        author: childText(element, 'annotator'),
        quoted: childText(element, 'spannedText'),
        slots: slots.filter((slot) => !isReference(slot)).flatMap(valuesOfSlot),
        references: slots.filter(isReference).flatMap(valuesOfSlot),
      };
    });
}

function valuesOfSlot(slot: XmlElement): Attribute[] {
  const name = childAttribute(slot, 'mentionSlot', 'id') ?? '';
  return slot.children.flatMap(({ attributes: { value } }): Attribute[] =>
    value ? [[name, value]] : [],
  );
}

function ofVersion2(element: XmlElement): Annotation {
  const words = childrenNamed(element, 'span').map(({ text }) => text);
  return {
    element,
    label: childAttribute(element, 'class', 'id'),
    author: element.attributes.annotator,
    quoted: words.includes('') ? undefined : words.join(' '),
    slots: [],
    references: [],
  };
}

async function toDocument(name: string, annotations: Annotation[], input: Input) {
  const fileName = name.replace(/.*[/\\]/, '');
  const document = await openSource({ name: fileName }, 1, input);
  const keepsIds = annotations.some(({ references }) => references.length > 0);
  const written = annotations.flatMap((each) => toMention(each, keepsIds, input) ?? []);
  const mentions = placeMentions(document.text, written, { unit: 'utf16' }, input);
  // Annotators often share the work on one text, which is only notable where they mark the same words.
  for (const alike of groupBy(mentions, ({ spans }) => spansKey(spans)).values()) {
    noteSeveralAuthors(alike, input);
  }
  return { ...document, mentions };
}

function toMention(
  { element, id, label, author, quoted, slots, references }: Annotation,
  keepsId: boolean,
  input: Input,
): WrittenMention | undefined {
  const { line } = element;
  const spans = childrenNamed(element, 'span').map(({ attributes: { start, end } }) => ({
    start: Number(start || NaN),
    end: Number(end || NaN),
  }));
  if (spans.length === 0) {
    input.warnOnce(line, 'annotations without a span are left out');
    return undefined;
  }
  const isWhole = spans.every(({ start, end }) => [start, end].every(Number.isSafeInteger));
  if (!isWhole || label === undefined) {
    const fault = isWhole
      ? 'this annotation has no class'
      : 'a span needs whole numbers as "start" and "end"';
    input.skip(line, fault);
    return undefined;
  }
  const { className, link, attributes } = classLinkAndAttributes(
    { text: label, isId: looksLikeId(label) },
    slots,
    (message) => input.warnOnce(line, message),
  );
  return {
    spans,
    quoted: quoted || undefined,
    className,
    attributes,
    ...markedBy(author?.trim() || 'Knowtator user', link),
    meanings: [],
    note: childText(element, 'annotationComment') || undefined,
    metadata: asMetadata('knowtator', { id: keepsId ? id : '', references }),
    sourceLine: line,
  };
}
