import { wordsOf } from '../../text/words';
import { sensesOfTermVariant } from '../approximate/labels';
import { stemOf } from '../approximate/stems';
import { sensesOfWords } from '../candidates';
import { draftOn, newDraft, type Interpretation } from '../drafts';
import { interpret } from '../interpret';
import { likelyVariantSpans } from '../variantSpans';
import { tokensOf, type Draft, type Resources, type Step } from '../work';

/**
 * Finds term variants: labels in another word order or inflection, such as "calcified falx" for
 * "Falx calcification".
 */
export const findTermVariants: Step = (work, resources) => {
  if (work.hasGivenSpans) {
    return;
  }
  const found: Draft[] = [];
  for (const span of work.prescan?.variantSpans ??
    likelyVariantSpans(tokensOf(work), resources.labelSearch.index)) {
    if (!draftOn(work.drafts, span)) {
      const words = work.text.slice(span.start, span.end);
      const interpretation = interpretVariant(words, resources);
      if (interpretation) {
        found.push(newDraft([span], words, interpretation));
      }
    }
  }
  work.drafts = work.drafts.concat(found);
};

function interpretVariant(words: string, resources: Resources): Interpretation | undefined {
  const bag = wordsOf(words)
    .map(({ folded }) => stemOf(folded))
    .filter((stem) => stem !== '');
  const senses = sensesOfTermVariant(resources, bag);
  // A text that is itself a label was already handled by the dictionary step.
  if (senses.length === 0 || sensesOfWords(resources.knowledgeBase, words).length > 0) {
    return undefined;
  }
  const interpretation = interpret(resources.knowledgeBase, senses, words);
  const reason = `The words are a label in another order or form. ${interpretation.provenance?.reason ?? ''}`;
  return {
    ...interpretation,
    provenance: { matcher: 'rewording', ...interpretation.provenance, reason },
  };
}
