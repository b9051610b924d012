import { idOfFile, type Document } from '../../model/document';
import type { Input } from '../../io/input';
import { firstElementNames } from '../../io/xml';
import { compareSpans } from '../../text/span';
import { firstRecord } from '../common/jsonHead';
import { idOfRecord, type Format } from '../format';
import { readJsonRecords } from '../jsonRecords';
import { declaredConvention } from '../offsetConventions';
import { placeMentions } from '../placing';
import { mentionsOf, shortName } from '../webAnno/mentions';
import { featureOf, type Cas, type Structure } from './cas';
import { CAS_KEYS, casOfJson } from './json';
import { Layers } from './layers';
import { readXmi } from './xmi';

/** As INCEpTION exports it. Offsets count UTF-16 units, and ends are exclusive. */
export const xmi: Format = {
  name: 'xmi',
  title: 'UIMA CAS XMI',
  // Other XMI, such as that of UML models, has no namespace of UIMA's.
  detect: (head) => /(^|:)XMI$/.test(firstElementNames(head)[0] ?? '') && head.includes('uima/cas'),
  async *read(input) {
    yield* documentsOf(await readXmi(input), idOfRecord(input, 1), input);
  },
};

export const jsonCas: Format = {
  name: 'json-cas',
  title: 'UIMA CAS JSON',
  detect: (head) => Object.keys(firstRecord(head).record).some((key) => CAS_KEYS.includes(key)),
  async *read(input) {
    let count = 0;
    for await (const record of readJsonRecords(input)) {
      yield* documentsOf(casOfJson(record), idOfRecord(input, ++count), input);
    }
  },
};

/** Each view has a text of its own, which UIMA calls a sofa. */
function* documentsOf(cas: Cas, idOfCas: string, input: Input): Generator<Document> {
  const sofas = cas.structures.filter(({ features }) => features.has('sofaString'));
  if (sofas.length === 0) {
    input.skip(cas.structures[0]?.line, 'this CAS has no text: no Sofa has a "sofaString"');
  }
  const layers = new Layers(cas, input);
  const id = sourceName(cas) ?? idOfCas;
  for (const [index, sofa] of sofas.entries()) {
    const view = featureOf(sofa, 'sofaID') ?? String(index + 1);
    const isMain = sofas.length === 1 || view === '_InitialView';
    yield toDocument(isMain ? id : `${id}-${view}`, sofa, cas, layers, input);
  }
}

/** INCEpTION names a file after its annotator, and records the name of the text inside. */
function sourceName({ structures }: Cas): string | undefined {
  const names = ['sourceDocumentName', 'documentTitle'].flatMap((feature) =>
    structures.flatMap((structure) => featureOf(structure, feature) ?? []),
  );
  const fileName = names.find((name) => /\S\.[a-z][a-z\d]{1,7}$/i.test(name));
  return fileName && idOfFile(fileName);
}

function toDocument(id: string, sofa: Structure, cas: Cas, all: Layers, input: Input): Document {
  const text = featureOf(sofa, 'sofaString') ?? '';
  const members = cas.members.get(sofa.id);
  // An annotation that is in no view was deleted.
  const annotations = cas.structures.filter(
    (each) =>
      each.features.has('end') &&
      (members?.has(each.id) ?? (featureOf(each, 'sofa') ?? sofa.id) === sofa.id),
  );
  const { layers, relations } = all.read(annotations);
  const hasSlots = cas.structures.some(({ features }) => features.has('target'));
  const keepsAddress = relations.length > 0 || hasSlots;
  const written = mentionsOf(layers, { documentId: id, keepsAddress }, input);
  return {
    id,
    text,
    sections: [],
    sentences: sentencesOf(annotations, text, cas),
    mentions: placeMentions(text, written, { unit: cas.unit }, input),
    metadata: relations.length > 0 ? { webanno: { relations } } : undefined,
    source: { annotationPath: input.path },
  };
}

function sentencesOf(annotations: Structure[], text: string, { unit }: Cas) {
  const convention = declaredConvention(text, unit);
  const sentences = annotations
    .filter(({ type }) => shortName(type) === 'Sentence')
    .map((each) => ({
      start: Number(featureOf(each, 'begin') ?? 0),
      end: Number(featureOf(each, 'end')),
    }))
    .map((span) => convention.toText(span, 0))
    .filter(({ start, end }) => start >= 0 && start < end && end <= text.length);
  return sentences.length > 0 ? sentences.sort(compareSpans) : undefined;
}
