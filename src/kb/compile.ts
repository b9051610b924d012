import type { ReportProblem } from '../text/problems';
import type { Concept } from './concept';
import { curate } from './curation/curate';
import type { Curation } from './curation/curation';
import type { SourceSettings } from './settings';
import { buildIdIndex, lookUpId } from './idIndex';
import type { CompiledKnowledgeBase } from './knowledgeBase';
import { buildLabelIndex } from './labelIndex';
import { packTexts } from './packed';
import { addConcept, count, tidy, type Source } from './source';

/** Joins sources into one knowledge base. A concept that several of them have is one concept. */
export function compileKnowledgeBase(
  sources: readonly Source[],
  curations: readonly Curation[],
  report: ReportProblem,
): CompiledKnowledgeBase {
  const byId = new Map<string, Concept>();
  const settings: SourceSettings[] = [];
  for (const source of sources) {
    for (const concept of source.concepts) {
      const joined = addConcept(byId, concept);
      if (joined === concept) {
        settings.push(source.settings);
      } else {
        tidy(joined);
      }
    }
  }
  const concepts = [...byId.values()];
  const ids = buildIdIndex(concepts);
  const indexOf = (id: string) => lookUpId(ids, id, (index) => concepts[index]);
  const curated = curate({ concepts, settings, indexOf, curations, report });
  return {
    summary: { ...count(concepts), sources: sources.map(({ summary }) => summary) },
    curation: curated.summary,
    concepts: packTexts(concepts.map((concept) => JSON.stringify(concept))),
    ids,
    labels: buildLabelIndex(curated.senses),
  };
}
