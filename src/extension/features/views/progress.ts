import * as vscode from 'vscode';
import { counted, partOf } from '../../../util/strings';
import type { TextSummary } from '../../../workspace/tasks/textSummary';

/** How far the annotation of one text, or of several, has got. */
export interface Progress {
  decided: number;
  total: number;
  /** How many of the texts have no total yet. */
  uncounted: number;
  lost: number;
  /** Conflicts, and lines or files that cannot be read. */
  problems: number;
}

/** A cached total may be older than the decisions, and so below their number. */
export function progressOf(summary: TextSummary, total: number | undefined): Progress {
  const { decided, anchorProblems, problems } = summary;
  const lost = anchorProblems.filter(({ kind }) => kind === 'lost').length;
  return {
    decided,
    total: Math.max(total ?? 0, decided),
    uncounted: Number(total === undefined),
    lost,
    problems: anchorProblems.length - lost + problems.length,
  };
}

export function sumProgress(parts: Progress[]): Progress {
  const sumOf = (key: keyof Progress) => parts.reduce((count, part) => count + part[key], 0);
  return {
    decided: sumOf('decided'),
    total: sumOf('total'),
    uncounted: sumOf('uncounted'),
    lost: sumOf('lost'),
    problems: sumOf('problems'),
  };
}

export function describeProgress(
  { decided, total, uncounted, lost, problems }: Progress,
  unit = '',
): string {
  return [
    uncounted > 0 ? `${decided.toLocaleString('en')} decided` : partOf(decided, total) + unit,
    ...(lost > 0 ? [`${lost.toLocaleString('en')} lost`] : []),
    ...(problems > 0 ? [counted(problems, 'problem')] : []),
  ].join(' · ');
}

export function showProgress(progress: Progress): vscode.TreeItem {
  const { decided, total, uncounted, lost, problems } = progress;
  if (lost + problems > 0) {
    return {
      description: describeProgress(progress),
      tooltip: `${describeProgress(progress, ' decided')}. See the Problems view.`,
      iconPath: new vscode.ThemeIcon('warning', new vscode.ThemeColor('list.warningForeground')),
    };
  }
  if (total + uncounted === 0) {
    return { description: 'no terms', iconPath: new vscode.ThemeIcon('dash') };
  }
  const unfinished = new vscode.ThemeIcon(decided > 0 ? 'color-mode' : 'circle-large-outline');
  const done = new vscode.ThemeIcon('pass-filled', new vscode.ThemeColor('referent.reviewed'));
  return {
    description: describeProgress(progress),
    tooltip: describeProgress(progress, ' decided'),
    iconPath: decided === total && uncounted === 0 ? done : unfinished,
  };
}
