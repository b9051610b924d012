import { groupBy } from '../../util/collections';
import { keyOf } from '../../text/words';
import { createConcept, namedLabels, type Concept } from '../concept';
import { ConceptTable } from '../conceptTable';
import type { Source } from '../source';
import type { Curation, Override } from './curation';

/**
 * Derives an id from the name alone, so that two people who add the same concept get the same id.
 */
export function newConceptId(name: string): string {
  return `new:${keyOf(name).replaceAll(' ', '-')}`;
}

export function conceptOfOverride(override: Extract<Override, { action: 'newConcept' }>): Concept {
  const { id, name, definition, class: className, parents = [] } = override;
  return createConcept(id, { name, labels: namedLabels(name, []), definition, className, parents });
}

/** Turns the `newConcept` overrides into knowledge base sources, one for each curations file. */
export function sourcesOfNewConcepts(curations: readonly Curation[]): Source[] {
  const additions = curations.filter((curation) => curation.action === 'newConcept');
  return [...groupBy(additions, ({ file }) => file)].map(([path, inFile]) => {
    const concepts = ConceptTable.of(inFile.map(conceptOfOverride));
    const summary = { path, format: 'curations', ...concepts.count(), skipped: 0 };
    return { settings: { path }, concepts, predicates: [], prefixes: [], summary };
  });
}
