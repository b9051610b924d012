import * as vscode from 'vscode';
import { addressFault } from '../../../io/http';

export interface ServiceChoice extends vscode.QuickPickItem {
  /** Returns the service's address, unless the user cancels. */
  address: () => PromiseLike<string | undefined> | string;
}

export const SERVICE_CHOICES: ServiceChoice[] = [
  // The better-known wikidata.reconci.link only redirects to this host.
  preset('Wikidata', 'https://wikidata-reconciliation.wmcloud.org/en/api'),
  preset('GND', 'https://reconcile.gnd.network'),
  {
    label: '$(globe) Another service…',
    description: 'one that speaks the W3C Reconciliation API',
    address: askForAddress,
  },
];

function preset(name: string, url: string): ServiceChoice {
  const description = `searched online at ${new URL(url).host}`;
  return { label: `$(globe) ${name}`, description, address: () => url };
}

async function askForAddress(): Promise<string | undefined> {
  const typed = await vscode.window.showInputBox({
    title: 'Reconciliation Service',
    prompt: 'Its address, as you would give it to OpenRefine. Nothing is sent until you agree.',
    ignoreFocusOut: true,
    validateInput: (value) =>
      addressFault(value.trim()) && 'Give an http:// or https:// address, without a user name.',
  });
  return typed?.trim();
}
