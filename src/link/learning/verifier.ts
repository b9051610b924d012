// The features of the verifier: a logistic regression that says whether a draft is a mention.
import { linkedIds } from '../../model/mention';
import { extent, overlaps, quote, shareWords, spansKey } from '../../text/span';
import { addTo, groupBy, sum } from '../../util/collections';
import { evidenceFinder, logOddsOf } from '../evidence';
import { withoutOverlaps } from '../steps/merge';
import { MIN_TAG_PROBABILITY } from '../steps/tagger';
import { tokensIn } from '../tokens';
import { tokensOf, type Draft, type Resources, type Work } from '../work';
import type { Features } from './choice';
import { acceptsOf } from './memory';

/**
 * The weights without data. They keep what the linker would show without a model, and add what the
 * tagger is sure of. Only data can give the tagger the power to remove a draft.
 */
export const VERIFIER_PRIOR: Features = [
  ['shown', 1],
  ['shown, tentative', -1.5],
  ['hidden', -2],
  ['proposed', -1.5],
  ['log odds', 0.5],
  ['tagger for, proposed', 0.8],
  ['accepts', 0.5],
  ['rejections', -0.5],
];

/** The value of a feature that names a word or a concept. A small one makes its weight dearer. */
const LEXICAL = 0.7;
/** Most faults are those of one term, and should not be blamed on its kind. */
const TERM = 1.5;

/** Where a draft comes from, and whether the linker would show it without a model. */
type Standing = 'shown' | 'shown, tentative' | 'hidden' | 'proposed';

/** The features of each of the drafts. */
export function verifierFeatures(work: Work, resources: Resources): Features[] {
  const standings = standingsOf(work, resources);
  const evidenceOf = evidenceFinder(work, resources);
  const tagging = work.tagged && taggerFeatures(work, standings);
  return work.drafts.map((draft, index): Features => {
    const standing = standings[index];
    const evidence = evidenceOf(draft);
    const { matcher, strategy } = draft.provenance ?? {};
    const facts = [
      standing,
      `${standing} ${matcher} ${draft.spans.length > 1}`,
      `${standing} by ${strategy}`,
      ...evidence.map((fact) => `${standing}: ${fact}`),
    ];
    return [
      ['log odds', standing === 'shown' ? logOddsOf(evidence) : 0],
      ['link', (draft.linkProbability ?? 0) - 1],
      [`term ${quote(work.text, draft.spans).toLowerCase()}`, TERM],
      ...facts.map((fact): Features[number] => [fact, 1]),
      ...lexicalFacts(draft, work, resources).map((fact): Features[number] => [fact, LEXICAL]),
      ...memoryFeatures(draft, standing, work, resources),
      ...(tagging?.[index] ?? []),
    ];
  });
}

function standingsOf({ drafts }: Work, { nested }: Resources): Standing[] {
  // An abbreviation has the words of its long form, and so shares its origin.
  const proposed = new Set(
    drafts.filter(({ provenance }) => provenance?.matcher === 'tagger').map(({ words }) => words),
  );
  const isProposed = ({ provenance, words }: Draft) =>
    provenance?.matcher === 'tagger' ||
    (provenance?.matcher === 'abbreviation' && proposed.has(words));
  const found = drafts.filter((draft) => !isProposed(draft));
  const shown = new Set(nested ? found : withoutOverlaps(found));
  return drafts.map((draft) => {
    if (shown.has(draft)) {
      return draft.isTentative ? 'shown, tentative' : 'shown';
    }
    return isProposed(draft) ? 'proposed' : 'hidden';
  });
}

function lexicalFacts(draft: Draft, work: Work, { knowledgeBase }: Resources): string[] {
  const tokens = tokensOf(work);
  const [from, to] = tokensIn(tokens, extent(draft.spans));
  const concept = knowledgeBase.indexOf(linkedIds(draft).at(0) ?? draft.meanings.at(0)?.id ?? '');
  const parents = concept === undefined ? [] : knowledgeBase.graph.parentsOf(concept);
  return [
    `concept ${concept}`,
    ...parents.slice(0, 3).map((parent) => `below ${parent}`),
    `first ${tokens[from]?.stem}`,
    `last ${tokens[to - 1]?.stem}`,
    `before ${tokens[from]?.gap?.trim() || tokens[from - 1]?.folded}`,
    `after ${tokens[to]?.gap?.trim() || tokens[to]?.folded}`,
  ];
}

function memoryFeatures(
  { spans, link }: Draft,
  standing: Standing,
  { text }: Work,
  { memory }: Resources,
): Features {
  const known = memory.recall(quote(text, spans));
  const accepts = acceptsOf(known);
  const rejections = known?.rejections ?? 0;
  // The memory counts a term only where no longer mention covers it.
  const prefix = standing === 'hidden' ? 'hidden ' : '';
  return [
    [`${prefix}accepts`, Math.log1p(accepts)],
    [`${prefix}rejections`, Math.log1p(rejections)],
    [`${prefix}record`, (accepts - rejections) / (accepts + rejections + 1)],
    ['concept used', Number(link !== undefined && memory.usesOf(link) > 0)],
  ];
}

/** What the tagger says of each draft, of its rivals, and of the same term elsewhere in the text. */
function taggerFeatures({ drafts, text, tagged }: Work, standings: Standing[]): Features[] {
  const probabilities = drafts.map(({ spans }) => tagged?.get(spansKey(spans)) ?? 0);
  const meanBy = (keyOf: (draft: Draft) => string) => {
    const keys = drafts.map(keyOf);
    const groups = groupBy([...keys.keys()], (index) => keys[index]);
    const means = new Map(
      [...groups].map(([key, group]) => [
        key,
        sum(group.map((at) => probabilities[at])) / group.length,
      ]),
    );
    return keys.map((key) => means.get(key) ?? 0);
  };
  const ofTerm = meanBy(({ spans }) => quote(text, spans));
  const ofLongForm = meanBy(({ words }) => words.toLowerCase());
  const ofConcept = meanBy((draft) => linkedIds(draft).join() || draft.words);
  const rivals = rivalsOf(drafts);
  return drafts.map(({ spans }, index): Features => {
    if (spans.length > 1) {
      return [];
    }
    const probability = probabilities[index];
    const clipped = Math.min(1 - MIN_TAG_PROBABILITY, Math.max(MIN_TAG_PROBABILITY, probability));
    const logOdds = Math.log(clipped / (1 - clipped));
    const others = rivals.get(index) ?? [];
    return [
      ['tagger', 2 * probability - 1],
      ['tagger log odds', logOdds / 2],
      [`tagger for, ${standings[index]}`, Math.max(0, logOdds)],
      [`tagger against, ${standings[index]}`, Math.min(0, logOdds) / 2],
      ['tagger on the term', 2 * ofTerm[index] - 1],
      ['tagger on the long form', 2 * ofLongForm[index] - 1],
      ['tagger on the concept', 2 * ofConcept[index] - 1],
      ['tagger on a rival', 2 * Math.max(0, ...others.map((other) => probabilities[other]))],
      ['shown rival', Number(others.some((other) => standings[other] === 'shown'))],
    ];
  });
}

/** By the index of a draft, the indexes of those that overlap it. The drafts are in text order. */
function rivalsOf(drafts: readonly Draft[]): Map<number, number[]> {
  const extents = drafts.map(({ spans }) => extent(spans));
  const rivals = new Map<number, number[]>();
  extents.forEach((span, index) => {
    for (let next = index + 1; next < extents.length && overlaps(span, extents[next]); next++) {
      if (!shareWords(drafts[index].spans, drafts[next].spans)) {
        addTo(rivals, index, next);
        addTo(rivals, next, index);
      }
    }
  });
  return rivals;
}
