// Makes one suggestion out of what several sources say about the same words.
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { rankCandidates } from '../../model/candidates';
import { linkedIds, type Link, type Meaning, type Mention } from '../../model/mention';
import { groupBy } from '../../util/collections';

/** What reasons call the built-in linker. */
const OWN_NAME = 'Referent';
const NO_CANDIDATE = 'No label resembles these words.';

export interface Vote {
  /** The suggester's name. Absent for the built-in linker. */
  source?: string;
  mention: Mention;
}

/** Whether a mention repeats what people have decided for its words. That outweighs one model. */
export function isRemembered({ provenance }: Mention): boolean {
  return provenance?.strategy === 'memory';
}

/**
 * Returns the suggestion for one span. The link with the most votes is selected, and a tie leaves the
 * term open. `reading` is the linker's view of words that it did not find by itself.
 */
export function countVotes(
  votes: readonly Vote[],
  reading: Mention | undefined,
  knowledgeBase: KnowledgeBase,
): Mention {
  const own = votes.find(({ source }) => source === undefined)?.mention;
  if (own && votes.length === 1) {
    return own;
  }
  const ours = own ?? reading;
  const voters =
    !own && reading && isRemembered(reading) ? [...votes, { mention: reading }] : votes;
  const linking = voters.filter(({ mention }) => mention.link);
  const unknown = linking.filter((vote) => namesUnknownId(vote, knowledgeBase));
  const known = linking.filter((vote) => !unknown.includes(vote));
  // An id that may be invented is suggested only for want of any other.
  const counted = known.length > 0 || ours?.link ? known : unknown;
  const result = counted.some(({ source }) => source !== undefined)
    ? electLink(counted, ours, knowledgeBase)
    : linkAsOurs(votes, ours);
  const remarks = [`Found by ${namesOf(votes)}.`, result.reason, ...unknown.map(describeUnknown)];
  const [id] = linkedIds(result);
  const ofModel = votes.find(({ source, mention }) => source && mention.className)?.mention;
  const ofLink = result.link === ours?.link ? undefined : id && knowledgeBase.find(id)?.className;
  const ofLinker = own || result.link === ours?.link ? ours?.className : undefined;
  return {
    spans: votes[0].mention.spans,
    className: (ofLink || undefined) ?? ofLinker ?? ofModel?.className,
    status: result.link ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link: result.link,
    meanings: result.meanings,
    provenance: {
      matcher: own ? own.provenance?.matcher : votes[0].source,
      strategy: result.strategy,
      confidence: result.confidence,
      reason: remarks.filter(Boolean).join(' '),
    },
    ...(result.link === ours?.link && ours?.metadata && { metadata: ours.metadata }),
  };
}

interface Result {
  link?: Link;
  meanings: Meaning[];
  strategy?: string;
  confidence?: number;
  reason?: string;
}

/** For words to which no model has given a link. */
function linkAsOurs(votes: readonly Vote[], ours: Mention | undefined): Result {
  const { strategy, confidence, reason } = ours?.provenance ?? {};
  const isOwnSpan = votes.some(({ source }) => source === undefined);
  const scores = [confidence, isOwnSpan ? undefined : jointConfidence(votes)].filter(isNumber);
  const offered = votes.flatMap(({ source, mention }) => (source ? scaled(mention.meanings) : []));
  const { link, meanings = [] } = ours ?? {};
  return {
    link,
    meanings: offered.length > 0 ? pooled([...meanings, ...offered], link) : meanings,
    strategy,
    confidence: scores.length > 0 ? Math.min(...scores) : undefined,
    reason: reason ?? (link || meanings.length + offered.length > 0 ? undefined : NO_CANDIDATE),
  };
}

function electLink(votes: Vote[], ours: Mention | undefined, knowledgeBase: KnowledgeBase): Result {
  const weightOf = (party: Vote[]) =>
    party.length + (party.some(({ mention }) => isRemembered(mention)) ? 0.5 : 0);
  const parties = [...groupBy(votes, ({ mention }) => keyOfLink(mention)).values()];
  const [best, next = []] = parties.sort((a, b) => weightOf(b) - weightOf(a));
  const winners = weightOf(best) > weightOf(next) ? best : [];
  const link = winners.at(0)?.mention.link;
  const silent = votes.some(({ mention }) => mention === ours) ? [] : (ours?.meanings ?? []);
  const describe = (party: Vote[]) =>
    `${namesOf(party)}: ${nameOfLink(party[0].mention, knowledgeBase)}`;
  const own = winners.find(({ source }) => source === undefined)?.mention.provenance;
  return {
    link,
    meanings: pooled([...votes.flatMap(({ mention }) => ballotOf(mention)), ...silent], link),
    strategy: link && (own?.strategy ?? 'suggester'),
    confidence: jointConfidence(winners),
    reason:
      parties.length > 1 ? `The links differ. ${parties.map(describe).join('; ')}.` : own?.reason,
  };
}

/** A link weighs more than any score, so that two votes always outweigh one. */
function ballotOf(mention: Mention): Meaning[] {
  const ids = linkedIds(mention);
  const candidates = scaled(mention.meanings);
  const others = candidates.filter(({ id }) => !ids.includes(id));
  const score = asProbability(mention.provenance?.confidence ?? 1);
  const linked = ids.map((id) => ({
    ...candidates.find((candidate) => candidate.id === id),
    id,
    probability: 1 + score,
  }));
  return [...linked, ...others];
}

/** A model's scores need not be probabilities. */
function scaled(meanings: Meaning[]): Meaning[] {
  const areProbabilities = meanings.every(
    ({ probability }) => probability === asProbability(probability),
  );
  return areProbabilities ? meanings : rankCandidates(meanings);
}

/** Adds up the scores of each concept. The linked ones come first. */
export function pooled(meanings: readonly Meaning[], link: Link | undefined): Meaning[] {
  const totals = [...groupBy(meanings, ({ id }) => id).values()].map((same) =>
    same.reduce((a, b) => ({ ...b, ...a, probability: a.probability + b.probability })),
  );
  const isLinked = ({ id }: Meaning) => Number(linkedIds({ link }).includes(id));
  return rankCandidates(totals).sort((a, b) => isLinked(b) - isLinked(a));
}

/** The chance that not all of the sources are wrong, if they erred independently. */
function jointConfidence(votes: readonly Vote[]): number | undefined {
  const scores = votes.map(({ mention }) => mention.provenance?.confidence).filter(isNumber);
  return scores.length < 2
    ? scores.at(0)
    : 1 - scores.reduce((doubt, score) => doubt * (1 - asProbability(score)), 1);
}

function asProbability(score: number): number {
  return Math.min(1, Math.max(0, score));
}

function isNumber(value: number | undefined): value is number {
  return value !== undefined;
}

function keyOfLink(mention: Mention): string {
  return linkedIds(mention).toSorted().join('\n');
}

function namesUnknownId({ source, mention }: Vote, knowledgeBase: KnowledgeBase): boolean {
  const isChecked = source !== undefined && knowledgeBase.size > 0;
  return isChecked && linkedIds(mention).some((id) => !knowledgeBase.find(id));
}

function describeUnknown({ source, mention }: Vote): string {
  return `The knowledge base lacks ${linkedIds(mention).join(' + ')}, which ${source} names.`;
}

function nameOfLink(mention: Mention, knowledgeBase: KnowledgeBase): string {
  const names = linkedIds(mention).map((id) => {
    const name = knowledgeBase.find(id)?.name;
    return name ? `${name} (${id})` : id;
  });
  return names.join(' + ') || 'NIL';
}

function namesOf(votes: readonly Vote[]): string {
  const names = votes.map(({ source }) => source ?? OWN_NAME);
  return [names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean).join(' and ');
}
