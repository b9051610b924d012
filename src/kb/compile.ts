import { memoize } from '../util/collections';
import type { ReportProblem } from '../util/problems';
import { counted } from '../util/strings';
import { resolveCollisions } from './collisions';
import type { Concept } from './concept';
import { curate } from './curation/curate';
import type { Curation } from './curation/curation';
import { buildGraph, Graph } from './graph';
import { buildIdIndex, lookUpId } from './idIndex';
import type { CompiledKnowledgeBase } from './knowledgeBase';
import { buildLabelIndex } from './labelIndex';
import { packTexts } from './packed';
import type { SourceSettings } from './settings';
import { orderOfTexts } from './sortTexts';
import { addConcept, count, tidy, type Source } from './source';

/** Compiles sources into one knowledge base. Concepts with the same id are merged. */
export function compileKnowledgeBase(
  sources: readonly Source[],
  curations: readonly Curation[],
  report: ReportProblem,
): CompiledKnowledgeBase {
  const byId = new Map<string, Concept>();
  const settings: SourceSettings[] = [];
  const sourceEnds: number[] = [];
  for (const source of sources) {
    for (const concept of source.concepts) {
      const joined = addConcept(byId, concept);
      if (joined === concept) {
        settings.push(source.settings);
      } else {
        tidy(joined);
      }
    }
    sourceEnds.push(byId.size);
  }
  const concepts = [...byId.values()];
  const counts = count(concepts);
  let linked = link(concepts, sources);
  reportMissingParents(sources, linked.indexOf, report);
  if (addMergedConcepts(concepts, settings, linked)) {
    linked = link(concepts, sources);
  }
  const { ids, indexOf, graph } = linked;
  const curated = curate({ concepts, settings, indexOf, curations, report });
  return {
    summary: { ...counts, sources: sources.map(({ summary }) => summary) },
    curation: curated.summary,
    concepts: packTexts(concepts.length, (index) => JSON.stringify(concepts[index])),
    sourceEnds,
    byName: orderByName(concepts),
    ids,
    crossReferences: buildIdIndex(concepts, ({ obsolete, crossReferences }) =>
      obsolete ? [] : crossReferences,
    ),
    graph,
    labels: buildLabelIndex(curated.senses),
  };
}

function orderByName(concepts: readonly Concept[]): Uint32Array {
  // Sorts by code point, because `Intl.Collator` would take seconds.
  const sortKeyOf = ({ name, id }: Concept) => (name || id).normalize('NFD').toLowerCase();
  return orderOfTexts(packTexts(concepts.length, (index) => sortKeyOf(concepts[index])));
}

/** Builds the id index and the graph. */
function link(concepts: readonly Concept[], sources: readonly Source[]) {
  const ids = buildIdIndex(
    concepts,
    ({ id, alternativeIds }) => [id, ...alternativeIds],
    sources.flatMap(({ prefixes }) => prefixes),
  );
  // A fast path: nearly every edge names the exact id of a current concept, which always wins.
  const current = new Map<string, number>();
  concepts.forEach(({ id, obsolete }, index) => obsolete || current.set(id, index));
  const lookUp = memoize((id: string) => lookUpId(ids, id, (index) => concepts[index]));
  const indexOf = (id: string) => current.get(id) ?? lookUp(id);
  const predicates = sources.flatMap((source) => source.predicates);
  return { ids, indexOf, graph: buildGraph(concepts, predicates, indexOf) };
}

type Linked = ReturnType<typeof link>;

function reportMissingParents(
  sources: readonly Source[],
  indexOf: Linked['indexOf'],
  report: ReportProblem,
): void {
  for (const { concepts, settings } of sources) {
    const parents = new Set(concepts.flatMap((concept) => concept.parents));
    const missing = [...parents].filter((id) => indexOf(id) === undefined);
    if (missing.length > 0) {
      const subject = `${counted(missing.length, 'parent')} that no knowledge base has`;
      const message = `the hierarchy leaves out ${subject}, such as ${missing[0]}`;
      report({ severity: 'warning', file: settings.path, message });
    }
  }
}

/** Applies each source's policy for colliding labels. Returns whether any concept was added. */
function addMergedConcepts(
  concepts: Concept[],
  settings: SourceSettings[],
  linked: Linked,
): boolean {
  const before = concepts.length;
  const graph = new Graph(linked.graph);
  const isTaken = (id: string) => linked.indexOf(id) !== undefined;
  for (const source of new Set(settings)) {
    if ((source.collisions ?? 'split') === 'split') {
      continue;
    }
    const among = [...settings.keys()].filter((index) => settings[index] === source);
    for (const merged of resolveCollisions({ concepts, among, settings: source, graph, isTaken })) {
      tidy(merged);
      concepts.push(merged);
      settings.push(source);
    }
  }
  return concepts.length > before;
}
