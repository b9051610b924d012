import * as vscode from 'vscode';
import { headlineScores } from '../../../agreement/report';
import { counted, partOf } from '../../../util/strings';
import type { AnnotatorStatus, TeamStatus } from '../../../workspace/tasks/status';
import type { Presenter } from '../../ui/tree';

interface Entry extends vscode.TreeItem {
  label: string;
  children?: Entry[];
}

type Comparison = NonNullable<TeamStatus['comparison']>;

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

const ADJUDICATE = { title: 'Adjudicate', command: 'referent.adjudicate' };

export const PRESENTER: Presenter<Entry> = {
  // A row that was first shown without children would otherwise stay collapsed.
  keyOf: ({ label, children = [] }) => `${label} ${children.length > 0}`,
  itemOf: ({ children, ...item }) => ({
    ...item,
    collapsibleState: children?.length ? (item.collapsibleState ?? Collapsed) : undefined,
  }),
  childrenOf: ({ children = [] }) => children,
  pageOf: (entries) => ({ label: `${entries[0].label} – ${entries[entries.length - 1].label}` }),
};

export function rowsOf({ annotators, comparison, notices }: TeamStatus): Entry[] {
  const warnings = notices
    .filter(({ severity }) => severity === 'warning')
    .map(({ message }) => ({ label: message, iconPath: new vscode.ThemeIcon('warning') }));
  return [
    ...annotators.map(annotatorRow),
    ...(comparison ? [disagreementsRow(comparison), agreementRow(comparison)] : []),
    ...warnings,
  ];
}

function annotatorRow({ name, texts, done, decisions, unfinished }: AnnotatorStatus): Entry {
  const description = `${partOf(done, texts)} done · ${counted(decisions, 'decision')}`;
  return {
    label: name,
    description,
    tooltip: `${name}: ${description}`,
    iconPath:
      done === texts
        ? new vscode.ThemeIcon('pass-filled', new vscode.ThemeColor('referent.reviewed'))
        : new vscode.ThemeIcon('person'),
    children: unfinished.map(({ id, path, state }) => ({
      label: id,
      description: state,
      command: path
        ? { title: 'Open', command: 'vscode.open', arguments: [vscode.Uri.file(path)] }
        : undefined,
    })),
  };
}

function agreementRow({ overall }: Comparison): Entry {
  const scores = overall.documents > 0 ? headlineScores(overall) : [];
  return {
    label: 'Agreement',
    description:
      scores.length > 0 ? `on ${counted(overall.documents, 'text')}` : 'no text is done twice yet',
    tooltip:
      'Over the texts that at least two annotators have finished. Compare Annotators has all figures.',
    iconPath: new vscode.ThemeIcon('graph'),
    collapsibleState: Expanded,
    children: scores.map(([label, description]) => ({ label, description })),
  };
}

function disagreementsRow({ disagreements, ready, texts }: Comparison): Entry {
  const { open, settled, openIn } = disagreements;
  return {
    label: 'Disagreements',
    description: `${open} open · ${settled} settled`,
    tooltip: `${partOf(ready, texts)} texts are ready to merge.`,
    iconPath: new vscode.ThemeIcon('law'),
    children: openIn.map(({ id, count }) => ({
      label: id,
      description: `${count} open`,
      command: ADJUDICATE,
    })),
  };
}
