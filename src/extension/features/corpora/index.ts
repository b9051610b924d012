import * as vscode from 'vscode';
import type { Services } from '../../state/services';
import { chooseAndExport, exportCorpus } from './exportCorpus';
import { importCorpus } from './importCorpus';
import { provideDetails } from './outcome';

/** Import and Export take the item that was clicked in the Explorer, or else ask for one. */
export function registerCorpora(services: Services): void {
  const { commands, extensionContext } = services;
  const pathOf = (clicked: unknown) => (clicked instanceof vscode.Uri ? clicked.fsPath : undefined);
  extensionContext.subscriptions.push(provideDetails());
  commands.register('referent.import', (clicked) => importCorpus(services, pathOf(clicked)));
  commands.register('referent.export', (clicked) => chooseAndExport(services, pathOf(clicked)));
  commands.register('_referent.exportCorrectedGold', (gold: string, systems: string[]) =>
    exportCorpus(
      services,
      { inputs: [gold], corrected: true, spared: systems },
      'Export Corrected Gold',
    ),
  );
}
