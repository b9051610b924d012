import { rankCandidates } from '../../model/candidates';
import { memoizeWeakly } from '../../util/collections';
import { Passages } from '../strategies/disambiguation/passages';
import { questionsOf } from '../strategies/disambiguation/questions';
import {
  DEFAULT_DISAMBIGUATION,
  DISAMBIGUATION_STRATEGIES,
} from '../strategies/disambiguation/registry';
import type {
  Answer,
  Candidate,
  Context,
  Pass,
  Question,
} from '../strategies/disambiguation/strategy';
import { coversClass, guessBest, selectBest } from '../strategies/selection';
import { SCOPES, type DisambiguationEntry } from '../strategies/settings';
import type { Step } from '../work';

/** Scores closer than this are treated as equal, to absorb rounding errors. */
const TIE = 1e-9;

/** Chooses a concept for each unlinked draft. The first strategy with a clear answer decides. */
export const disambiguate: Step = (work, resources) => {
  let open = questionsOf(work, resources);
  if (open.length === 0) {
    return;
  }
  const context = { work, passages: new Passages(work), ...resources };
  const chain = resources.settings.disambiguation ?? DEFAULT_DISAMBIGUATION;
  for (const pass of passesOfChain(chain)) {
    runPass(context, pass, open);
    open = open.filter(({ draft }) => !draft.link);
  }
  for (const { draft } of work.hasGivenSpans ? open : []) {
    if (draft.hits?.length && !draft.isTentative) {
      guessBest(work, draft);
    }
  }
};

const passesOfChain = memoizeWeakly((chain: DisambiguationEntry[]) => chain.flatMap(passesOf));

function passesOf(entry: DisambiguationEntry): Pass[] {
  const triesEach = DISAMBIGUATION_STRATEGIES[entry.strategy].hasScope && !entry.scope;
  return triesEach
    ? SCOPES.map((scope) => ({ ...entry, scope }))
    : [{ ...entry, scope: entry.scope ?? 'document' }];
}

function runPass(context: Context, pass: Pass, open: Question[]): void {
  const strategy = DISAMBIGUATION_STRATEGIES[pass.strategy];
  const questions = open.filter(
    ({ draft, candidates }) =>
      (!draft.isTentative || strategy.confirmsTentative) &&
      candidates.every(({ concept }) =>
        coversClass(pass.classes, concept.className ?? draft.className),
      ),
  );
  // Skips `start`, which can be expensive.
  if (questions.length === 0) {
    return;
  }
  const ask = strategy.start(context, pass);
  for (const question of questions) {
    const { draft } = question;
    const answer = ask(question);
    const winner = winnerOf(question, answer);
    if (winner) {
      rerank(question, answer, winner);
      draft.isTentative &&= false;
      selectBest(context.work, draft, { strategy: pass.strategy, reason: answer.explain(winner) });
    }
  }
}

function winnerOf({ candidates }: Question, answer: Answer): Candidate | undefined {
  const { scores } = answer;
  const best = scores.reduce((a, b) => Math.max(a, b));
  const winner = candidates[scores.indexOf(best)];
  const rival = scores
    .filter((_, index) => candidates[index].idSet !== winner.idSet)
    .reduce((a, b) => Math.max(a, b), 0);
  return best - rival > TIE && (answer.isClear?.(best, rival) ?? true) ? winner : undefined;
}

/**
 * Mixes the strategy's normalised scores evenly with the prior probabilities, and puts the winner
 * first.
 */
function rerank({ draft, candidates }: Question, { scores }: Answer, winner: Candidate): void {
  const total = scores.reduce((sum, score) => sum + score);
  const shares = new Map(candidates.map(({ concept }, at) => [concept.id, scores[at] / total]));
  const mixed = draft.meanings.map((candidate) => {
    return { ...candidate, probability: candidate.probability + (shares.get(candidate.id) ?? 0) };
  });
  const others = mixed.filter(({ id }) => id !== winner.concept.id);
  const { id, className } = winner.concept;
  const probability = mixed.reduce((most, candidate) => Math.max(most, candidate.probability), 0);
  const chosen = mixed.find((candidate) => candidate.id === id);
  draft.meanings = rankCandidates([{ ...chosen, id, className, probability }, ...others]);
}
