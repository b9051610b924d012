import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Case } from '../../evaluate/causes/types';
import type { SystemReport } from '../../evaluate/report';
import type { Filters } from '../filters';
import type { Activity, Finished } from '../protocol';
import { shortNames } from '../wording';
import type { View } from './view';

/** The state and actions that every dashboard view gets through `useBoard`. */
export interface Board extends Finished {
  activity: Activity;
  view: View;
  /** The chosen system, and its cases. */
  system: SystemReport;
  cases: Case[];
  /** The systems' names, without the file extensions that they share. */
  names: string[];
  change: (fields: Partial<View>) => void;
  /** Changes some filters and keeps the others. */
  filter: (filters: Filters) => void;
  /** Opens the Errors view with exactly these filters. */
  showErrors: (filters: Filters, system?: number) => void;
  showCases: (label: string, indexes: number[], system?: number) => void;
}

const NO_CASES: Case[] = [];

export function boardOf(
  finished: Finished,
  activity: Activity,
  view: View,
  change: Board['change'],
): Board {
  const { systems } = finished.evaluation;
  const showErrors: Board['showErrors'] = (filters, system = view.system) =>
    change({ tab: 'Errors', system, filters, place: undefined });
  return {
    ...finished,
    activity,
    view,
    system: systems[view.system],
    cases: systems[view.system].cases ?? NO_CASES,
    names: shortNames(systems.map(({ name }) => name)),
    change,
    filter: (filters) => change({ filters: { ...view.filters, ...filters }, place: undefined }),
    showErrors,
    showCases(label, indexes, system = view.system) {
      const { cases = [] } = systems[system];
      showErrors({ drill: { label, ids: indexes.map((index) => cases[index].id) } }, system);
    },
  };
}

/**
 * Selects a system. A drill-down filter is dropped, because its cases belong to the previous one.
 */
export function chooseSystem({ view, change }: Board, system: number, fields?: Partial<View>) {
  const filters = system === view.system ? view.filters : { ...view.filters, drill: undefined };
  change({ system, filters, compared: undefined, ...fields });
}

export const BoardContext = createContext<Board | undefined>(undefined);

export function useBoard(): Board {
  const board = useContext(BoardContext);
  if (!board) {
    throw new Error('A view was drawn without an evaluation.');
  }
  return board;
}
