import { withClosingBracket } from '../../text/resize';
import { extent, overlaps, spansKey, type Span } from '../../text/span';
import { interpretWords, isCurated } from '../candidates';
import { newDraft, UNINTERPRETED } from '../drafts';
import { Lattice } from '../learning/crf';
import { acceptsOf } from '../learning/memory';
import { hasUpdatesSinceTraining } from '../learning/updates';
import { sentencesToTag } from '../learning/wordFeatures';
import { tokensOf, type Draft, type Resources, type Step, type Work } from '../work';
import { linkAsList } from './coordination';

/** Below 0.5, since a missed mention costs the annotator more than a wrong suggestion. */
const MIN_PROBABILITY = 0.35;

/** Detects mentions with the trained CRF tagger, including terms that are in no knowledge base. */
export const tag: Step = (work, resources) => {
  const weights = resources.model?.tagger;
  if (!weights || work.hasGivenSpans) {
    return;
  }
  const bySpan = new Map(work.drafts.map((draft) => [spansKey([extent(draft.spans)]), draft]));
  const tagged = taggedSpans(work, resources, weights).map(({ start, end }): Draft => {
    const span = { start, end };
    const draft = bySpan.get(spansKey([span])) ?? draftOfSpan(span, work.text, resources);
    return { ...draft, isTentative: false, isTagged: true };
  });
  // Keeps the drafts that the tagger cannot judge: nested, newly accepted, pattern and curated
  // ones.
  const keys = new Set(tagged.map(({ spans }) => spansKey(spans)));
  const kept = work.drafts.filter(({ spans, words, provenance }) => {
    const hasNewDecisions =
      acceptsOf(resources.memory.recall(words)) > 0 && hasUpdatesSinceTraining(words, resources);
    return (
      !keys.has(spansKey(spans)) &&
      (resources.nested ||
        hasNewDecisions ||
        provenance?.matcher === 'pattern' ||
        isCurated(resources.knowledgeBase, words))
    );
  });
  work.drafts = [...tagged, ...kept];
};

/** Greedily picks the most probable spans that do not overlap. */
function taggedSpans(work: Work, resources: Resources, weights: Float32Array) {
  const tokens = tokensOf(work);
  return sentencesToTag(work, resources).flatMap(({ from: first, features }) => {
    const kept: { start: number; end: number; probability: number }[] = [];
    const runs = new Lattice(weights, features)
      .mentions(MIN_PROBABILITY)
      .sort((a, b) => b.probability - a.probability);
    for (const { from, to, probability } of runs) {
      const span = withClosingBracket(work.text, {
        start: tokens[first + from].start,
        end: tokens[first + to - 1].end,
      });
      if (!kept.some((other) => overlaps(other, span))) {
        kept.push({ ...span, probability });
      }
    }
    return kept;
  });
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
