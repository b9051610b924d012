import { wordsOf } from '../../text/words';
import { sensesOfWords } from '../candidates';
import { draftOn, newDraft, type Reading } from '../drafts';
import { interpret } from '../interpret';
import { sensesOfTermVariant } from '../approximate/labels';
import { stemOf } from '../approximate/stems';
import { likelyVariantSpans } from '../variantSpans';
import { tokensOf } from '../tokens';
import type { Draft, Resources, Step } from '../work';

/**
 * Finds term variants: labels in another word order or inflection, such as "calcified falx" for
 * "Falx calcification".
 */
export const findTermVariants: Step = (work, resources) => {
  if (work.hasGivenSpans) {
    return;
  }
  const found: Draft[] = [];
  for (const span of work.prescan?.runs ??
    likelyVariantSpans(tokensOf(work), resources.labelSearch.index)) {
    if (!draftOn(work.drafts, span)) {
      const words = work.text.slice(span.start, span.end);
      const reading = readRewording(words, resources);
      if (reading) {
        found.push(newDraft([span], words, reading));
      }
    }
  }
  work.drafts = work.drafts.concat(found);
};

function readRewording(words: string, resources: Resources): Reading | undefined {
  const bag = wordsOf(words)
    .map(({ folded }) => stemOf(folded))
    .filter((stem) => stem !== '');
  const senses = sensesOfTermVariant(resources, bag);
  // A text that is itself a label was already handled by the dictionary step.
  if (senses.length === 0 || sensesOfWords(resources.knowledgeBase, words).length > 0) {
    return undefined;
  }
  const reading = interpret(resources.knowledgeBase, senses, words);
  const reason = `The words are a label in another order or form. ${reading.provenance?.reason ?? ''}`;
  return { ...reading, provenance: { matcher: 'rewording', ...reading.provenance, reason } };
}
