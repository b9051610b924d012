import type { Concept, LabelScope } from '../kb/concept';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { priorFactors } from '../kb/priors';
import type { Sense } from '../kb/sense';
import { autoSelect, rankCandidates } from '../model/candidates';
import { linkTo, type Meaning, type Mention, type Provenance } from '../model/mention';
import { compareText } from '../util/strings';

/** A name outweighs one synonym enough to be selected. Two names or two synonyms stay ambiguous. */
const SCOPE_WEIGHTS: Record<LabelScope, number> = {
  name: 8,
  exact: 2,
  narrow: 1,
  broad: 1,
  related: 1,
};
/** The bonus for identical case and accents: enough to rank first, but not to be selected. */
const SAME_SPELLING_WEIGHT = 1.25;
/** A matching symbol strongly outweighs a word: "CAT" seldom means a cat. */
const SYMBOL_WEIGHT = 16;
/** A generated variant is weaker evidence than a label from the knowledge base or a curator. */
const ORIGIN_WEIGHTS: Record<Sense['origin'], number> = { source: 1, curated: 4, generated: 0.5 };
/** With priors, the lead over the next candidate that selects: nine times its prior, all else equal. */
const LEAD_WITH_PRIORS = 3;

/**
 * Ranks the concepts of a surface form's senses, and links the best if it is clear. `senses` is not
 * empty.
 */
export function interpret(
  knowledgeBase: KnowledgeBase,
  senses: readonly Sense[],
  written: string,
): Omit<Mention, 'spans'> {
  const concepts = senses.map(({ concept }) => knowledgeBase.conceptAt(concept));
  const factorOf = priorFactors(concepts);
  const weighed = senses
    .map((sense, index) => ({
      sense,
      concept: concepts[index],
      weight: weigh(sense, written) * factorOf(concepts[index]),
    }))
    .sort((a, b) => b.weight - a.weight || compareText(a.concept.id, b.concept.id));
  const meanings = rankCandidates(
    weighed.map(({ concept: { id, className }, weight }) => ({
      id,
      className,
      probability: weight,
    })),
  );
  const { strategy, reason } = choose(
    weighed.map(({ sense }) => sense),
    meanings,
    concepts.some((concept) => factorOf(concept) < 1) ? priorsOf(meanings, concepts) : undefined,
  );
  const [best] = meanings;
  const isChosen = strategy !== undefined;
  const isClassClear = isChosen || meanings.every(({ className }) => className === best.className);
  return {
    className: isClassClear ? best.className : undefined,
    status: isChosen ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link: isChosen ? linkTo(best.id) : undefined,
    meanings,
    provenance: isChosen ? { strategy, reason, confidence: best.probability } : { reason },
  };
}

/**
 * Interprets words that are not themselves a label. `how` says how they relate to one. Returns
 * undefined without senses.
 */
export function interpretAs(
  matcher: string,
  how: string,
  knowledgeBase: KnowledgeBase,
  senses: readonly Sense[],
  written: string,
): Omit<Mention, 'spans'> | undefined {
  if (senses.length === 0) {
    return undefined;
  }
  const { provenance, ...interpretation } = interpret(knowledgeBase, senses, written);
  const reason = `${how} ${provenance?.reason ?? ''}`;
  return { ...interpretation, provenance: { matcher, ...provenance, reason } };
}

function weigh({ scope, origin, text, caseSensitive }: Sense, written: string): number {
  const spelling = text === written ? SAME_SPELLING_WEIGHT : 1;
  return (
    SCOPE_WEIGHTS[scope] * ORIGIN_WEIGHTS[origin] * spelling * (caseSensitive ? SYMBOL_WEIGHT : 1)
  );
}

/**
 * Returns the strategy that selects the best candidate, if any does, and a reason for the user.
 * The lists are sorted best first. `priors` is given if they differ.
 */
function choose(senses: Sense[], meanings: Meaning[], priors?: number[]): Provenance {
  const [best] = senses;
  const label = `“${best.text}” is ${describeLabel(best)}`;
  if (
    senses.every(({ concept, confidence }) => concept !== best.concept || confidence === 'POSSIBLE')
  ) {
    return { reason: `${label}, but often means something else.` };
  }
  if (meanings.length === 1) {
    return {
      strategy: 'only-candidate',
      reason: `${label}, and no other concept's label.`,
    };
  }
  if (senses.every(({ idSet }) => idSet === best.idSet)) {
    return {
      strategy: 'equivalent-ids',
      reason: `${label}, and the other candidates are equivalent.`,
    };
  }
  // Among thirty Springfields the largest is far above the average, but hardly above the second.
  const isClear = priors
    ? meanings[0].probability >= LEAD_WITH_PRIORS * meanings[1].probability
    : autoSelect(meanings);
  if (!isClear) {
    return { reason: 'The words fit several concepts about equally well.' };
  }
  return priors && priors[0] > priors[1]
    ? { strategy: 'prior', reason: `${label}, which is more common than the next candidate.` }
    : { strategy: 'closest-label', reason: `${label}, and fits the other candidates less well.` };
}

/** The priors of the first two candidates. */
function priorsOf(meanings: Meaning[], concepts: Concept[]): number[] {
  return meanings.slice(0, 2).map(({ id }) => concepts.find((each) => each.id === id)?.prior ?? 0);
}

function describeLabel({ origin, scope }: Sense): string {
  if (origin === 'curated') {
    return 'a curated label of this concept';
  }
  const label = scope === 'name' ? "this concept's name" : 'a synonym of this concept';
  return origin === 'generated' ? `a variant of ${label}` : label;
}
