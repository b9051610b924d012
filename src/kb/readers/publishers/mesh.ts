// The XML files of MeSH, as in NLM's description of their data elements.
import { basename } from 'node:path';
import type { Input } from '../../../io/input';
import { childrenNamed, childText, readXmlRecords, type XmlElement } from '../../../io/xml';
import { detached } from '../../../util/collections';
import { collapseSpace } from '../../../util/strings';
import { createConcept, type Concept, type Label, type LabelScope } from '../../concept';
import type { Schema } from '../../schema';
import type { SourceSettings } from '../../settings';
import type { KnowledgeBaseReader } from '../reader';
import { Filter } from './filter';
import { Tree, withAncestors } from './meshTree';
import { isInNamedFolder } from './release';

const DESCRIPTORS = /^desc\d{4}(\.xml|\.gz|\.xml\.gz|\.zip)$/i;
const SUPPLEMENTS = /^supp\d{4}(\.xml|\.gz|\.xml\.gz|\.zip)$/i;

export const mesh: KnowledgeBaseReader = {
  name: 'mesh',
  detect: (head) => /^\s*</.test(head) && /<(Descriptor|Supplemental)RecordSet[\s>]/.test(head),
  mainFile: (files) => latest(files, DESCRIPTORS) ?? latest(files, SUPPLEMENTS),
  filters: ['types'],
  read,
};

/** How a record's other concepts relate to its preferred one. */
const SCOPES: Record<string, LabelScope | undefined> = { NRW: 'narrow', BRD: 'broad' };
const INVERSE_SCOPES: Record<string, LabelScope | undefined> = { NRW: 'broad', BRD: 'narrow' };

/** A supplementary record has no tree number. By its class, this is the category that it is in. */
const CATEGORIES: Record<string, string | undefined> = {
  1: 'D',
  2: 'E',
  3: 'C',
  4: 'B',
  5: 'M',
  6: 'A',
};

function latest(files: readonly string[], name: RegExp): string | undefined {
  const year = (file: string) => Number(basename(file).slice(4, 8));
  const named = files.filter((file) => name.test(basename(file)));
  return named.sort((a, b) => year(b) - year(a) || a.length - b.length).at(0);
}

async function* read(input: Input, settings: SourceSettings, schema: Schema) {
  const types = new Filter('types', settings);
  const tree = new Tree();
  const leftOut = new Set<string>();
  const isWithSupplements =
    isInNamedFolder(input, settings) && DESCRIPTORS.test(basename(input.name));
  const supplements = isWithSupplements ? latest(await input.neighbours(), SUPPLEMENTS) : undefined;
  for (const file of [input.name, ...(supplements === undefined ? [] : [supplements])]) {
    const source = file === input.name ? input : await input.open(file);
    for await (const record of readXmlRecords(source)) {
      const concept = conceptOf(record, source);
      const numbers = textsAt(record, 'TreeNumberList', 'TreeNumber');
      const places = [...numbers, CATEGORIES[record.attributes.SCRClass ?? ''] ?? ''];
      if (concept && types.keeps(...places.flatMap(withAncestors))) {
        tree.add(concept.id, numbers);
        yield { ...concept, parents: concept.parents.filter((id) => !leftOut.has(id)) };
      } else if (concept) {
        leftOut.add(concept.id);
        schema.leaveOut('concepts of other types');
      }
    }
  }
  yield* tree.additions();
  types.warnOfUnused(input);
}

function conceptOf(record: XmlElement, input: Input): Concept | undefined {
  const kind = record.name === 'DescriptorRecord' ? 'Descriptor' : 'SupplementalRecord';
  const id = textsAt(record, `${kind}UI`).at(0);
  const name = textsAt(record, `${kind}Name`, 'String').at(0);
  if (!id || !name) {
    input.skip(record.line, `this <${record.name}> has no <${kind}${id ? 'Name' : 'UI'}>`);
    return undefined;
  }
  const concepts = elementsAt(record, 'ConceptList', 'Concept');
  const preferred = concepts.filter(({ attributes }) => attributes.PreferredConceptYN === 'Y');
  const relations = elementsAt(
    record,
    'ConceptList',
    'Concept',
    'ConceptRelationList',
    'ConceptRelation',
  );
  const entryTerms = concepts.flatMap((concept) => {
    const scope = preferred.includes(concept) ? 'exact' : scopeOf(concept, relations);
    return textsAt(concept, 'TermList', 'Term', 'String').map((text): Label => ({ text, scope }));
  });
  const notes = preferred.flatMap((concept) => textsAt(concept, 'ScopeNote'));
  const headings = [
    'HeadingMappedToList',
    'HeadingMappedTo',
    'DescriptorReferredTo',
    'DescriptorUI',
  ];
  return createConcept(id, {
    name,
    labels: [{ text: name, scope: 'name' }, ...entryTerms],
    definition: notes.at(0) ?? textsAt(record, 'Note').at(0),
    // A star marks the main heading.
    parents: textsAt(record, ...headings).map((heading) => heading.replace('*', '')),
  });
}

/** A relation says what its second concept is to its first, which is usually the preferred one. */
function scopeOf(concept: XmlElement, relations: XmlElement[]): LabelScope {
  const id = childText(concept, 'ConceptUI');
  const nameOf = (end: string) =>
    relations.find((relation) => childText(relation, end) === id)?.attributes.RelationName ?? '';
  return SCOPES[nameOf('Concept2UI')] ?? INVERSE_SCOPES[nameOf('Concept1UI')] ?? 'related';
}

function elementsAt(root: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (elements, name) => elements.flatMap((element) => childrenNamed(element, name)),
    [root],
  );
}

function textsAt(root: XmlElement, ...path: string[]): string[] {
  return elementsAt(root, ...path).map(({ text }) => detached(collapseSpace(text).trim()));
}
