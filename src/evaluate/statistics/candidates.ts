// How high a system ranks the gold's concept among its candidates.
import { canonicalId, rulesFor, type IdRules } from '../../kb/idRules';
import { linkedIds, linkTo, type Mention } from '../../model/mention';
import { concatMap, memoize, sum } from '../../util/collections';
import { forEachPlace } from '../align';
import type { Annotation, GoldAndSystem } from '../annotations';
import { CUTOFFS } from '../measures/score';

export interface CandidateScores {
  /** The share of `links` whose concept is among the first k candidates. */
  recallAt: Record<(typeof CUTOFFS)[number], number>;
  /** The mean of 1 / rank. A concept that is no candidate counts as 0. */
  mrr: number;
  /** The number of gold links whose span the system found. */
  links: number;
  /** Whether the system gives any candidate besides its links. If not, every figure is the same. */
  isRanked: boolean;
}

/** For each gold link whose span the system found: its rank from 1, or Infinity. */
export type Ranks = Map<Annotation, number>;

/** `rules` are those by which the links were made canonical, and `options` what they came from. */
export function rankGoldLinks(sides: GoldAndSystem & { rules: IdRules }, options: IdRules): Ranks {
  // Candidates may be spelt in a way that no link is, but must not unsettle how the links compare.
  const ruleSets = sides.system.some(hasAlternatives)
    ? [sides.rules, rulesFor(options, withCandidates(sides))]
    : [sides.rules];
  const spellings = ruleSets.map((rules) => memoize((id: string) => canonicalId(id, rules)));
  const ranks: Ranks = new Map();
  forEachPlace(sides, ({ gold, system }) => {
    gold.forEach((link, index) => {
      const isRepeat = gold.some((other, at) => at < index && isSameLink(other, link));
      const answers = system.filter((answer) => hasSameSpans(answer, link));
      if (link.ids.length > 0 && answers.length > 0 && !isRepeat) {
        ranks.set(link, rankAmong(link, answers, spellings));
      }
    });
  });
  return ranks;
}

export function candidateScores(ranks: Ranks, system: Annotation[]): CandidateScores {
  const all = [...ranks.values()];
  const share = (count: number) => (all.length > 0 ? count / all.length : 0);
  const recallAt = CUTOFFS.map((k) => [k, share(all.filter((rank) => rank <= k).length)]);
  return {
    recallAt: Object.fromEntries(recallAt) as CandidateScores['recallAt'],
    mrr: share(sum(all.map((rank) => 1 / rank))),
    links: all.length,
    isRanked: system.some(hasAlternatives) || all.some((rank) => rank > 1 && rank < Infinity),
  };
}

function hasAlternatives({ mention }: Annotation): boolean {
  return mention.meanings.some(({ id }) => !linkedIds(mention).includes(id));
}

function withCandidates({ gold, system }: GoldAndSystem): Mention[] {
  const mentions = gold.concat(system).map(({ mention }) => mention);
  const candidates = concatMap(system, ({ mention }) =>
    mention.meanings.map(({ id }) => ({ ...mention, link: linkTo(id) })),
  );
  return mentions.concat(candidates);
}

/** Both start and end at the same place, so only gaps can differ. */
function hasSameSpans(a: Annotation, b: Annotation): boolean {
  return a.mention.spans.length + b.mention.spans.length === 2 || a.spanKey === b.spanKey;
}

function isSameLink(a: Annotation, b: Annotation): boolean {
  return a.linkKey === b.linkKey && hasSameSpans(a, b);
}

type Spelling = (id: string) => string;

function rankAmong(gold: Annotation, answers: Annotation[], spellings: Spelling[]): number {
  if (answers.length === 1 && answers[0].mention.meanings.length === 0) {
    return answers[0].linkKey === gold.linkKey ? 1 : Infinity;
  }
  const mentions = answers
    .map(({ mention }) => mention)
    .sort((a, b) => (b.provenance?.confidence ?? 0) - (a.provenance?.confidence ?? 0));
  return Math.min(...spellings.map((spell) => rankIn(gold.mention, mentions, spell)));
}

/** A composite has the rank of an equal composite, or else of its last part. */
function rankIn(gold: Mention, answers: Mention[], spell: Spelling): number {
  const keyOf = (ids: string[]) => [...new Set(ids.map(spell))].sort().join('\n');
  const list = [...new Set(answers.flatMap((answer) => rankedLinks(answer, keyOf)))];
  const rankOf = (ids: string[]) => list.indexOf(keyOf(ids)) + 1 || Infinity;
  const ids = linkedIds(gold);
  return Math.min(rankOf(ids), Math.max(...ids.map((id) => rankOf([id]))));
}

/** Returns the candidates in the system's order. A link that is not one of them comes first. */
function rankedLinks(answer: Mention, keyOf: (ids: string[]) => string): string[] {
  const candidates = answer.meanings.map(({ id }) => keyOf([id]));
  const link = keyOf(linkedIds(answer));
  return link === '' || candidates.includes(link) ? candidates : [link, ...candidates];
}
