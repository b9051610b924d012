import { haveSameOptions } from '../../../dashboard/options';
import type { Finished } from '../../../dashboard/protocol';
import type { Case } from '../../../evaluate/causes/types';
import type { Correction } from '../../../evaluate/corrections';
import type { Evaluation } from '../../../evaluate/report';
import { casesWithIds } from '../../../evaluate/reviewMatching';
import type { Project } from '../../state/project';
import type { Choices } from './choices';

/** The evaluation that the dashboard shows at one moment, and what it was made from. */
export interface Session {
  choices: Choices;
  finished: Finished;
  project?: Project;
  /** The corrections that the suspects were found with, and when their files were read. */
  analysed: { corrections: Correction[]; time: number };
  /** Writes an id in the gold's style. */
  spell: (id: string) => string;
}

export function hasSameFiles(session: Session | undefined, choices: Choices): session is Session {
  const { gold, systems } = choices;
  return session?.choices.gold === gold && String(session.choices.systems) === String(systems);
}

/** Whether a run with these choices can be compared with a session. */
export function isComparable(session: Session | undefined, choices: Choices): session is Session {
  return hasSameFiles(session, choices) && haveSameOptions(session.choices, choices);
}

export function scoresOf({ systems }: Evaluation): Finished['previous'] {
  return Object.fromEntries(systems.map(({ name, measures }) => [name, measures]));
}

export function casesIn({ finished }: Session, system: number, ids: string[]): Case[] {
  return casesWithIds(finished.evaluation.systems.at(system)?.cases ?? [], ids);
}
