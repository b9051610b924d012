import { withClosingBracket } from '../../text/resize';
import { spansKey, type Span } from '../../text/span';
import { interpretWords } from '../candidates';
import { draftOn, newDraft, UNINTERPRETED } from '../drafts';
import { Lattice } from '../learning/crf';
import { sentencesToTag } from '../learning/wordFeatures';
import { tokensOf, type Draft, type Resources, type Step, type Work } from '../work';
import { linkAsList } from './coordination';

/** A lower probability counts as none. */
export const MIN_TAG_PROBABILITY = 0.01;
/** From this probability a span becomes a draft, which the verifier will keep or drop. */
const MIN_PROPOSED = 0.1;
/** From this probability other steps may build on the draft. */
const MIN_TRUSTED = 0.4;

/**
 * Proposes mentions with the trained CRF tagger, including terms that are in no knowledge base. It
 * removes nothing.
 */
export const tag: Step = (work, resources) => {
  const weights = resources.model?.tagger;
  if (!weights || work.hasGivenSpans) {
    return;
  }
  // The tagger knows such words by heart, but the memory step has found no support for them here.
  const isPassedOver = ({ start, end }: Span) => {
    const known = resources.memory.recall(work.text.slice(start, end));
    return known !== undefined && resources.memory.isLocalShorthand(known);
  };
  const proposed: Draft[] = [];
  work.tagged = new Map();
  for (const { span, probability } of taggedSpans(work, resources, weights)) {
    work.tagged.set(spansKey([span]), probability);
    const isTagged = probability >= MIN_TRUSTED;
    const draft = draftOn(work.drafts, span);
    if (draft) {
      draft.isTagged = isTagged;
    } else if (probability >= MIN_PROPOSED && !isPassedOver(span)) {
      const found = draftOfSpan(span, work.text, resources);
      proposed.push({ ...found, isTagged, isTentative: !isTagged });
    }
  }
  work.drafts = work.drafts.concat(proposed);
};

/** Every span that may be a mention, with its probability. The spans may overlap. */
export function taggedSpans(work: Work, resources: Resources, weights: Float32Array) {
  const tokens = tokensOf(work);
  return sentencesToTag(work, resources).flatMap((sentence) =>
    new Lattice(weights, sentence)
      .mentions(MIN_TAG_PROBABILITY)
      .map(({ from, to, probability }) => {
        const { start } = tokens[sentence.from + from];
        const { end } = tokens[sentence.from + to - 1];
        return { span: withClosingBracket(work.text, { start, end }), probability };
      }),
  );
}

function draftOfSpan(span: Span, text: string, resources: Resources): Draft {
  const words = text.slice(span.start, span.end);
  const interpretation = interpretWords(resources.knowledgeBase, words);
  const draft = newDraft([span], words, interpretation ?? UNINTERPRETED);
  if (!interpretation) {
    linkAsList(draft, resources);
  }
  return {
    ...draft,
    provenance: {
      reason: 'The words look like the mentions that people have marked.',
      ...draft.provenance,
      matcher: 'tagger',
    },
  };
}
