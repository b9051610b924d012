import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { comparePriors } from '../../kb/priors';
import { allowsCase, type Sense } from '../../kb/sense';
import { interpretWords } from '../candidates';
import type { Hit, Resources, Step } from '../work';

const MAX_HITS = 20;

/** Candidate retrieval: finds similar labels for each draft that has no candidates yet. */
export const searchCandidates: Step = ({ drafts }, resources) => {
  for (const draft of drafts) {
    if (!draft.link && draft.meanings.length === 0 && draft.provenance?.matcher !== 'pattern') {
      const interpretation = interpretWords(resources.knowledgeBase, draft.words);
      const provenance = { ...draft.provenance, ...interpretation?.provenance };
      Object.assign(
        draft,
        interpretation
          ? {
              ...interpretation,
              className: draft.className ?? interpretation.className,
              provenance,
            }
          : { hits: hitsFor(draft.words, resources) },
      );
    }
  }
};

/** The senses of the labels that are most similar to a text, best first. */
export function hitsFor(words: string, { labelSearch, knowledgeBase }: Resources): Hit[] {
  const hits: Hit[] = [];
  for (const { value, score } of labelSearch.find(words)) {
    for (const sense of hits.length < MAX_HITS ? commonFirst(knowledgeBase, value) : []) {
      // A full match with a symbol counts only if the case matches too.
      if (sense.origin !== 'generated' && (score < 1 || allowsCase(sense, words))) {
        hits.push({ sense, score });
      }
    }
  }
  return hits.slice(0, MAX_HITS);
}

/** A label may have more senses than there is room for, and then the rare ones are left out. */
function commonFirst({ sensesOf, conceptAt }: KnowledgeBase, key: number): Sense[] {
  const senses = sensesOf(key);
  return senses.length > 1
    ? senses.toSorted((a, b) => comparePriors(conceptAt(a.concept), conceptAt(b.concept)))
    : senses;
}
