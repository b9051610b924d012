import { groupBy } from '../../util/collections';
import { keyOf } from '../../text/words';
import { createConcept, namedLabels } from '../concept';
import { count, type Source } from '../source';
import type { Curation } from './curation';

/**
 * Derives an id from the name alone, so that two people who add the same concept get the same id.
 */
export function newConceptId(name: string): string {
  return `new:${keyOf(name).replaceAll(' ', '-')}`;
}

/** Turns the `newConcept` overrides into knowledge base sources, one for each curations file. */
export function sourcesOfNewConcepts(curations: readonly Curation[]): Source[] {
  const additions = curations.filter((curation) => curation.action === 'newConcept');
  return [...groupBy(additions, ({ file }) => file)].map(([path, inFile]) => {
    const concepts = inFile.map(({ id, name, definition, class: className, parents = [] }) =>
      createConcept(id, { name, labels: namedLabels(name, []), definition, className, parents }),
    );
    const summary = { path, format: 'curations', ...count(concepts), skipped: 0 };
    return { settings: { path }, concepts, predicates: [], prefixes: [], summary };
  });
}
