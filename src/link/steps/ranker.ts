import { linkedIds } from '../../model/mention';
import { probabilitiesOf } from '../learning/choice';
import { classOptions } from '../learning/classes';
import { featuresOf, optionsOfDrafts, sortedLink, type LinkOption } from '../learning/linkOptions';
import { linkName } from '../learning/memory';
import { hasUpdatesSinceTraining } from '../learning/updates';
import type { Draft, Resources, Step, Work } from '../work';

/** The probability needed to select a link. It is below 0.5, since such links still raise F1. */
const MIN_PROBABILITY = 0.35;
const MAX_CANDIDATES = 5;

/** The explanation for each feature, strongest first. The first one that an option has is shown. */
const REASONS: [feature: string, reason: string][] = [
  ['remembered', 'People have chosen this for these words.'],
  ['label', 'The words are a label of this concept.'],
  ['list', 'The words are a list of these concepts.'],
  ['like term', 'People have chosen this for similar words.'],
  ['like label', 'The words are like a label of this concept.'],
];

/**
 * Chooses each draft's link with the trained ranker, and then its class with the trained
 * classifier.
 */
export const rank: Step = (work, resources) => {
  const { ranker, classes } = resources.model ?? {};
  const options = ranker ? optionsOfDrafts(work, resources) : [];
  work.drafts.forEach((draft, index) => {
    const hasNewDecisions =
      draft.provenance?.strategy === 'memory' && hasUpdatesSinceTraining(draft.words, resources);
    if (hasNewDecisions || draft.provenance?.matcher === 'pattern') {
      return;
    }
    if (ranker && options[index].length > 0) {
      choose(
        draft,
        options[index],
        probabilitiesOf(ranker, featuresOf(options[index])),
        work,
        resources,
      );
    }
    if (classes && !(work.hasGivenSpans && draft.className !== undefined)) {
      const probabilities = probabilitiesOf(
        classes.weights,
        classOptions(draft, work, classes.names, resources),
      );
      draft.className = classes.names[probabilities.indexOf(Math.max(...probabilities))];
    }
  });
};

function choose(
  draft: Draft,
  options: LinkOption[],
  probabilities: number[],
  { hasGivenSpans }: Work,
  { knowledgeBase }: Resources,
): void {
  const ranked = options
    .map((option, index) => ({ ...option, probability: probabilities[index] }))
    .sort((a, b) => b.probability - a.probability);
  const [{ link, features, probability }] = ranked;
  const isChosen = hasGivenSpans || probability >= MIN_PROBABILITY;
  const evidence =
    REASONS.find(([feature]) => features.has(feature))?.[1] ??
    'A part of the words, or their short form, means this.';
  const definition =
    draft.provenance?.matcher === 'abbreviation'
      ? `The text defines this as “${draft.words}”. `
      : '';
  draft.meanings = ranked
    .flatMap((option) =>
      linkedIds(option).length === 1
        ? [{ id: linkedIds(option)[0], probability: option.probability }]
        : [],
    )
    .slice(0, MAX_CANDIDATES)
    .map((candidate) => ({ ...candidate, className: knowledgeBase.find(candidate.id)?.className }));
  draft.linkProbability = probability;
  if (isChosen && draft.link && linkName(sortedLink(draft.link)) === linkName(link)) {
    // The earlier step's explanation is the more specific.
    return;
  }
  draft.status = isChosen ? 'SELECTED' : 'TO_DISAMBIGUATE';
  draft.link = isChosen ? link : undefined;
  draft.provenance = {
    matcher: draft.provenance?.matcher,
    ...(isChosen && { strategy: 'ranker' }),
    reason: definition + (isChosen ? evidence : 'No candidate is likely enough.'),
  };
}
