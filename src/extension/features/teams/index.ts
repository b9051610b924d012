import * as vscode from 'vscode';
import { formatAgreement, formatDisagreements, formatUnfinished } from '../../../agreement/report';
import { counted } from '../../../util/strings';
import { showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { adjudicate } from './adjudicate';
import { assign } from './assign';
import { registerRoles } from './chooseRole';
import { askForTeam, compareTeam, type Team } from './team';
import { registerTeamView } from './teamView';

const REPORT_URI = vscode.Uri.from({ scheme: 'referent-agreement', path: '/Annotator Agreement' });

export function registerTeams(services: Services): void {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  let report = 'Run “Referent: Compare Annotators” to see their agreement.';

  async function compare(): Promise<void> {
    const team = await askForTeam(services, 'Compare Annotators');
    if (team) {
      report = reportOn(team);
      changed.fire(REPORT_URI);
      await vscode.window.showTextDocument(REPORT_URI, { preview: false });
      offerAdjudication(services, team).catch(showFailure);
    }
  }

  async function askAndAdjudicate(): Promise<void> {
    const team = await askForTeam(services, 'Adjudicate (1/2): Annotators');
    if (team) {
      await adjudicate(services, team);
    }
  }

  services.extensionContext.subscriptions.push(
    changed,
    vscode.workspace.registerTextDocumentContentProvider(REPORT_URI.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent: () => report,
    }),
  );
  services.commands.register('referent.compareAnnotators', compare);
  services.commands.register('referent.adjudicate', askAndAdjudicate);
  services.commands.register('referent.assign', () => assign(services));
  registerRoles(services);
  registerTeamView(services);
}

function reportOn({ comparison, project }: Team): string {
  const notices = comparison.notices.map(({ severity, message }) => {
    return `${severity === 'warning' ? 'Warning' : 'Note'}: ${message}\n`;
  });
  const parts = [
    notices.join(''),
    formatAgreement(comparison),
    formatUnfinished(comparison.unfinished),
    formatDisagreements(comparison, project?.vocabulary?.knowledgeBase),
    'To build a gold set, run “Referent: Adjudicate Disagreements”.\n',
  ];
  return parts.filter(Boolean).join('\n');
}

async function offerAdjudication(services: Services, { paths, comparison }: Team): Promise<void> {
  const count = comparison.texts.flatMap(({ disagreements }) => disagreements).length;
  const where = comparison.unfinished.length > 0 ? ' in the finished texts' : '';
  const message = `The annotators have ${counted(count, 'disagreement')}${where}.`;
  if (await vscode.window.showInformationMessage(message, count > 0 ? 'Adjudicate' : 'Merge')) {
    // The offer may have waited while the annotators went on working.
    await adjudicate(services, await compareTeam(services, paths));
  }
}
