import type { Override } from '../kb/curation/curation';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { compareMentions, linkTo, type Mention } from '../model/mention';
import { contains, extent, overlaps, quote } from '../text/span';
import { isLike, occurrencesOf } from './occurrences';

/**
 * Shows the effect of new overrides in the seconds that a large vocabulary takes to be compiled
 * again. It knows those that the editor writes, and neither their variants nor their rivals.
 */
export function previewOverrides(
  suggestions: Mention[],
  text: string,
  overrides: readonly Override[],
  knowledgeBase: KnowledgeBase,
): Mention[] {
  let shown = suggestions;
  for (const override of overrides) {
    if (override.action === 'linkOnly') {
      shown = shown.filter(({ spans }) => !isLike(quote(text, spans), override.text));
    } else if (override.action === 'newConcept') {
      shown = withTerm(shown, text, override.name, { id: override.id, className: override.class });
    } else if (override.action === 'add') {
      const [id] = override.ids;
      shown = withTerm(shown, text, override.text, {
        id,
        className: knowledgeBase.find(id)?.className,
      });
    }
  }
  return shown;
}

function withTerm(
  suggestions: Mention[],
  text: string,
  term: string,
  concept: { id: string; className?: string },
) {
  const places = occurrencesOf(term, text).filter(
    (place) =>
      !suggestions.some(
        ({ spans }) => overlaps(extent(spans), place) && !contains(place, extent(spans)),
      ),
  );
  const added = places.map((place): Mention => ({
    spans: [place],
    className: concept.className,
    status: 'SELECTED',
    link: linkTo(concept.id),
    meanings: [{ ...concept, probability: 1 }],
  }));
  const kept = suggestions.filter(
    ({ spans }) => !places.some((place) => overlaps(extent(spans), place)),
  );
  return [...kept, ...added].sort(compareMentions);
}
