import { memoize } from '../util/collections';
import { progressOver, type JobContext } from '../util/jobContext';
import type { ReportProblem } from '../util/problems';
import { counted } from '../util/strings';
import { memoryWatch } from './capacity';
import { resolveCollisions } from './collisions';
import { sortNameOf, type Concept } from './concept';
import { ConceptTable } from './conceptTable';
import { Curator } from './curation/curate';
import type { Curation } from './curation/curation';
import { Graph, GraphBuilder } from './graph';
import { IdIndexBuilder, lookUpId } from './idIndex';
import type { CompiledKnowledgeBase } from './knowledgeBase';
import type { SourceSettings } from './settings';
import { visitSorted } from './sortTexts';
import type { Source } from './source';
import { TextList, TextSet } from './textList';

/**
 * Compiles sources into one knowledge base, and uses them up. Concepts with the same id are merged.
 * Parsing a concept is slow, so one pass over them feeds all the indexes.
 */
export function compileKnowledgeBase(
  given: readonly Source[],
  curations: readonly Curation[],
  { report, progress }: JobContext,
): CompiledKnowledgeBase {
  const sources = given.map((source) => ({
    ...source,
    concepts: ConceptTable.of(source.concepts),
  }));
  const { concepts, settings, sourceEnds } = joinSources(sources);
  const counts = concepts.count();
  applyCollisionPolicies(concepts, settings, sources);

  const curator = new Curator({ concepts, settings, report, progress });
  const crossReferences = new IdIndexBuilder();
  const names = new TextList();
  const onConcept = progressOver(progress, 'Indexing concepts', concepts.size);
  const { ids, indexOf, graph, missingParents } = link(concepts, sources, (concept, index) => {
    crossReferences.add(index, concept.obsolete ? [] : concept.crossReferences);
    names.push(sortNameOf(concept));
    curator.addLabels(concept, index);
    onConcept(index);
  });
  reportMissingParents(missingParents, concepts, sources, report);
  sources.forEach((source) => source.concepts === concepts || source.concepts.discard());
  const byName = orderOf(names);
  const curated = curator.finish(curations, indexOf);
  return {
    summary: { ...counts, sources: sources.map(({ summary }) => summary) },
    curation: curated.summary,
    concepts: concepts.seal(),
    sourceEnds,
    byName,
    ids,
    crossReferences: crossReferences.finish(),
    graph,
    labels: curated.labels,
  };
}

type TableSource = Source<ConceptTable>;

/** `settings` has, for each concept, those of the first source that has it. */
function joinSources(sources: readonly TableSource[]) {
  const concepts = sources.length === 1 ? sources[0].concepts : new ConceptTable();
  const settings: SourceSettings[] = [];
  const sourceEnds = sources.map((source) => {
    if (source.concepts !== concepts) {
      concepts.absorb(source.concepts);
    }
    while (settings.length < concepts.size) {
      settings.push(source.settings);
    }
    return concepts.size;
  });
  return { concepts: concepts.settle(), settings, sourceEnds };
}

function orderOf(texts: TextList): Uint32Array {
  const order = new Uint32Array(texts.count);
  let place = 0;
  visitSorted(texts, (index) => (order[place++] = index));
  texts.discard();
  return order;
}

/** Builds the id index and the graph, and shows each concept to `visit` on the way. */
function link(
  concepts: ConceptTable,
  sources: readonly Source[],
  visit?: (concept: Concept, index: number) => void,
) {
  // A fast path: nearly every edge names the exact id of a current concept, which always wins.
  const currentIndexOf = (id: string) => {
    const index = concepts.indexOf(id);
    return index === undefined || concepts.isObsolete(index) ? undefined : index;
  };
  const idIndex = new IdIndexBuilder();
  const edges = new GraphBuilder(
    sources.flatMap(({ predicates }) => predicates),
    currentIndexOf,
  );
  for (let index = 0; index < concepts.size; index++) {
    const concept = concepts.at(index);
    idIndex.add(index, [concept.id, ...concept.alternativeIds]);
    edges.add(concept);
    visit?.(concept, index);
  }
  const ids = idIndex.finish(sources.flatMap(({ prefixes }) => prefixes));
  const conceptAt = memoize((index: number) => concepts.at(index), { capacity: 100 });
  const lookUp = memoize((id: string) => lookUpId(ids, id, conceptAt));
  const indexOf = (id: string) => currentIndexOf(id) ?? lookUp(id);
  return { ids, indexOf, ...edges.finish(indexOf) };
}

type Linked = ReturnType<typeof link>;

function reportMissingParents(
  missingParents: Linked['missingParents'],
  all: ConceptTable,
  sources: readonly TableSource[],
  report: ReportProblem,
): void {
  for (const { concepts, settings } of sources) {
    const parentsOf = memoize(
      (child: number) => {
        const own = concepts.indexOf(all.idAt(child));
        return new Set(own === undefined ? [] : concepts.at(own).parents);
      },
      { capacity: 1 },
    );
    const missing = new TextSet();
    for (const [child, parent] of missingParents()) {
      if (concepts === all || parentsOf(child).has(parent)) {
        missing.add(parent);
      }
    }
    if (missing.size > 0) {
      const subject = `${counted(missing.size, 'parent')} that no knowledge base has`;
      const message = `the hierarchy leaves out ${subject}, such as ${missing.texts.textAt(0)}`;
      report({ severity: 'warning', file: settings.path, message });
    }
  }
}

/** Applies each source's policy for colliding labels. Only a source that has one comes onto the heap. */
function applyCollisionPolicies(
  table: ConceptTable,
  settings: SourceSettings[],
  sources: readonly Source[],
): void {
  const withPolicy = sources.filter(
    (source) => (source.settings.collisions ?? 'split') !== 'split',
  );
  if (withPolicy.length === 0) {
    return;
  }
  const linked = link(table, sources);
  const graph = new Graph(linked.graph);
  const isTaken = (id: string) => linked.indexOf(id) !== undefined;
  const idOf = (index: number) => table.idAt(index);
  const watchMemory = memoryWatch();
  for (const { settings: source } of withPolicy) {
    const among = [...settings.keys()].filter((index) => settings[index] === source);
    const concepts: Concept[] = [];
    for (const index of among) {
      concepts[index] = table.at(index);
      concepts[index].labels.forEach(({ text }) => watchMemory(source.path, text.length));
    }
    resolveCollisions({ concepts, among, settings: source, graph, isTaken, idOf }).forEach(
      (merged) => table.add(merged),
    );
    table.settle((concept, index) => concepts[index] ?? concept);
    while (settings.length < table.size) {
      settings.push(source);
    }
  }
}
