import * as vscode from 'vscode';
import { counted, partOf } from '../../../util/strings';
import type { TextSummary } from '../../../workspace/tasks/textSummary';

/** How far the annotation of one text, or of several, has got. */
export interface Progress {
  /** How many texts are meant to be marked as done, and how many are. */
  texts: number;
  done: number;
  decided: number;
  total: number;
  /** How many of the texts have no total yet. */
  uncounted: number;
  lost: number;
  /** Conflicts, and lines or files that cannot be read. */
  problems: number;
}

/** A cached total may be older than the decisions, and so below their number. */
export function progressOf(
  summary: TextSummary,
  total: number | undefined,
  needsMark: boolean,
): Progress {
  const { decided, isDone = false, anchorProblems, problems } = summary;
  const lost = anchorProblems.filter(({ kind }) => kind === 'lost').length;
  return {
    texts: Number(needsMark || isDone),
    done: Number(isDone),
    decided,
    // What the linker has suggested since is not work that is left.
    total: isDone ? decided : Math.max(total ?? 0, decided),
    uncounted: Number(total === undefined && !isDone),
    lost,
    problems: anchorProblems.length - lost + problems.length,
  };
}

export function sumProgress(parts: Progress[]): Progress {
  const sumOf = (key: keyof Progress) => parts.reduce((count, part) => count + part[key], 0);
  return {
    texts: sumOf('texts'),
    done: sumOf('done'),
    decided: sumOf('decided'),
    total: sumOf('total'),
    uncounted: sumOf('uncounted'),
    lost: sumOf('lost'),
    problems: sumOf('problems'),
  };
}

export function describeProgress(
  { texts, done, decided, total, uncounted, lost, problems }: Progress,
  unit = '',
): string {
  return [
    ...(done > 0 ? [texts === 1 ? 'done' : `${partOf(done, texts)} done`] : []),
    uncounted > 0 || (done > 0 && done === texts && decided === total)
      ? `${decided.toLocaleString('en')} decided`
      : partOf(decided, total) + unit,
    ...(lost > 0 ? [`${lost.toLocaleString('en')} lost`] : []),
    ...(problems > 0 ? [counted(problems, 'problem')] : []),
  ].join(' · ');
}

/** Deciding all its terms does not finish a text that is meant to be marked as done. */
export function showProgress(progress: Progress): vscode.TreeItem {
  const { texts, done, decided, total, uncounted, lost, problems } = progress;
  if (lost + problems > 0) {
    return {
      description: describeProgress(progress),
      tooltip: `${describeProgress(progress, ' decided')}. See the Problems view.`,
      iconPath: new vscode.ThemeIcon('warning', new vscode.ThemeColor('list.warningForeground')),
    };
  }
  if (total + uncounted + done === 0) {
    const icon = texts > 0 ? 'circle-large-outline' : 'dash';
    return { description: 'no terms', iconPath: new vscode.ThemeIcon(icon) };
  }
  const unfinished = new vscode.ThemeIcon(decided > 0 ? 'color-mode' : 'circle-large-outline');
  const isFinished = texts > 0 ? done === texts : decided === total && uncounted === 0;
  const finished = new vscode.ThemeIcon('pass-filled', new vscode.ThemeColor('referent.reviewed'));
  return {
    description: describeProgress(progress),
    tooltip: describeProgress(progress, ' decided'),
    iconPath: isFinished ? finished : unfinished,
  };
}
