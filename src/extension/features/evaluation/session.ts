import { haveSameOptions } from '../../../dashboard/options';
import type { Finished } from '../../../dashboard/protocol';
import type { Correction } from '../../../evaluate/corrections';
import type { Project } from '../../state/project';
import type { Choices } from './choices';

/** The evaluation that the dashboard shows, and what it was made from. */
export interface Session {
  choices: Choices;
  finished: Finished;
  project?: Project;
  /** The number of the first run in the unbroken series for this gold and these systems. */
  firstRun: number;
  /** How many file changes had been counted when the files were read. */
  changesSeen: number;
  /** The lines of the corrections file at that time. */
  corrections: Correction[];
}

export function hasSameFiles(session: Session | undefined, choices: Choices): session is Session {
  const { gold, systems } = choices;
  return session?.choices.gold === gold && String(session.choices.systems) === String(systems);
}

/** Returns a session's scores, if a run with these choices can be compared with them. */
export function comparableScores(
  session: Session | undefined,
  choices: Choices,
): Finished['previous'] {
  if (!hasSameFiles(session, choices) || !haveSameOptions(session.choices, choices)) {
    return undefined;
  }
  const { systems } = session.finished.evaluation;
  return Object.fromEntries(systems.map(({ name, measures }) => [name, measures]));
}
