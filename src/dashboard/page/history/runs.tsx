// The runs that the Compare and History views show: this evaluation's systems, and the kept runs.
import { useEffect, useMemo } from 'preact/hooks';
import type { Case } from '../../../evaluate/causes/types';
import { keptCases } from '../../../evaluate/history/answers';
import { runKey, type KeptRun } from '../../../evaluate/history/keptRun';
import { scoredRun, type ScoredRun } from '../../../evaluate/history/scoredRun';
import { predecessorsOf } from '../../runs';
import { shortNames } from '../../wording';
import { useBoard } from '../board';
import { isOffline, once, send } from '../host';
import type { RunKey } from '../view';

export interface Run extends ScoredRun {
  key: RunKey;
  title: string;
  /** Both are unset for a system of this evaluation. */
  kept?: KeptRun;
  time?: string;
}

/** The kept runs are oldest first. */
export function useRuns(): { current: Run[]; kept: Run[]; predecessors: Map<Run, Run> } {
  const { evaluation, options, history } = useBoard();
  return useMemo(() => {
    const names = shortNames(evaluation.systems.map(({ name }) => name));
    const current = evaluation.systems.map((system, key): Run => ({
      ...scoredRun(evaluation, system, options),
      key,
      title: names[key],
    }));
    const kept = history.runs.map((kept, index): Run => ({
      ...kept,
      key: runKey(kept),
      title: `Run ${index + 1}`,
      kept,
    }));
    return { current, kept, predecessors: predecessorsOf([...kept, ...current]) };
  }, [evaluation, options, history]);
}

/** Returns a run's cases: undefined while they are being read, and null if they cannot be. */
export function useCases({ key, kept }: Run): Case[] | null | undefined {
  const { run, evaluation, keptAnswers } = useBoard();
  const digest = kept?.answers;
  const answers = digest === undefined ? undefined : keptAnswers?.[digest];
  useEffect(() => {
    if (digest !== undefined && answers === undefined) {
      send({ type: 'readAnswers', run, digest });
    }
  }, [run, digest, answers]);
  const cases = useMemo(
    () => answers && keptCases(answers, evaluation.texts),
    [answers, evaluation.texts],
  );
  if (typeof key === 'number') {
    return evaluation.systems[key].cases ?? null;
  }
  return isOffline ? (cases ?? null) : cases;
}

interface KeepProps {
  class?: string;
  note?: string;
  onKeep: () => void;
}

export function KeepButton({ note, onKeep, ...props }: KeepProps) {
  const { run, evaluation, activity } = useBoard();
  const keep = () => {
    send({ type: 'keepRun', run, note });
    onKeep();
  };
  return (
    <button
      {...props}
      title={`Add these results to the history beside ${evaluation.gold.name}`}
      disabled={activity.isRefreshing}
      onClick={once(keep)}
    >
      Keep This Run
    </button>
  );
}
