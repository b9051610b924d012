import type { Concept } from './concept';
import { buildIdIndex } from './idIndex';
import type { CompiledKnowledgeBase } from './knowledgeBase';
import { buildLabelIndex, type Sense } from './labelIndex';
import { packTexts } from './packed';
import { addConcept, count, isUsable, tidy, type Source } from './source';
import { isSymbol } from './symbols';

/** Joins sources into one knowledge base. A concept that several of them have is one concept. */
export function compileKnowledgeBase(sources: readonly Source[]): CompiledKnowledgeBase {
  const byId = new Map<string, Concept>();
  for (const concept of sources.flatMap((source) => source.concepts)) {
    const joined = addConcept(byId, concept);
    if (joined !== concept) {
      tidy(joined);
    }
  }
  const concepts = [...byId.values()];
  return {
    summary: { ...count(concepts), sources: sources.map(({ summary }) => summary) },
    concepts: packTexts(concepts.map((concept) => JSON.stringify(concept))),
    ids: buildIdIndex(concepts),
    labels: buildLabelIndex(sensesOf(concepts)),
  };
}

function* sensesOf(concepts: readonly Concept[]): Generator<Sense> {
  for (const [index, concept] of concepts.entries()) {
    for (const { text, scope } of isUsable(concept) ? concept.labels : []) {
      yield { concept: index, text, scope, caseSensitive: isSymbol(text) };
    }
  }
}
