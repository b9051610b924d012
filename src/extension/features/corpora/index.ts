import * as vscode from 'vscode';
import { showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { chooseAndExport } from './exportCorpus';
import { importCorpus } from './importCorpus';
import { provideDetails } from './outcome';

/** Both commands take the item that was clicked in the Explorer, or else ask. */
export function registerCorpora(services: Services): void {
  const pathOf = (clicked: unknown) => (clicked instanceof vscode.Uri ? clicked.fsPath : undefined);
  services.extensionContext.subscriptions.push(
    provideDetails(),
    vscode.commands.registerCommand('referent.import', (clicked: unknown) =>
      importCorpus(services, pathOf(clicked)).catch(showFailure),
    ),
    vscode.commands.registerCommand('referent.export', (clicked: unknown) =>
      chooseAndExport(services, pathOf(clicked)).catch(showFailure),
    ),
  );
}
