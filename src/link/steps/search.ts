import { allowsCase } from '../../kb/sense';
import { interpretWords } from '../candidates';
import type { Hit, Resources, Step } from '../work';

const MAX_HITS = 20;

/** Candidate retrieval: finds similar labels for each draft that has no candidates yet. */
export const searchCandidates: Step = ({ drafts }, resources) => {
  for (const draft of drafts) {
    if (!draft.link && draft.meanings.length === 0 && draft.provenance?.matcher !== 'pattern') {
      const reading = interpretWords(resources.knowledgeBase, draft.words);
      const provenance = { ...draft.provenance, ...reading?.provenance };
      Object.assign(
        draft,
        reading
          ? { ...reading, className: draft.className ?? reading.className, provenance }
          : { hits: hitsFor(draft.words, resources) },
      );
    }
  }
};

export function hitsFor(words: string, { labelSearch, knowledgeBase }: Resources): Hit[] {
  const hits: Hit[] = [];
  for (const { value, score } of labelSearch.find(words)) {
    for (const sense of hits.length < MAX_HITS ? knowledgeBase.sensesOf(value) : []) {
      // A full match with a symbol counts only if the case matches too.
      if (sense.origin !== 'generated' && (score < 1 || allowsCase(sense, words))) {
        hits.push({ sense, score });
      }
    }
  }
  return hits.slice(0, MAX_HITS);
}
