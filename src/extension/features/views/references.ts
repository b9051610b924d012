import * as vscode from 'vscode';
import { extent } from '../../../text/span';
import { showFailure } from '../../ui/messages';
import { locationOf } from '../../ui/ranges';
import type { OpenText } from '../../state/openText';
import { editedTexts } from '../../state/editedTexts';
import type { Services } from '../../state/services';

export function registerReferences(services: Services): void {
  const provider: vscode.ReferenceProvider = {
    async provideReferences(document, position, _context, token) {
      const text = services.texts.of(document);
      try {
        return text && (await referencesAt(services, text, position, token));
      } catch (error) {
        showFailure(error);
        return undefined;
      }
    },
  };
  services.extensionContext.subscriptions.push(
    vscode.languages.registerReferenceProvider({ scheme: 'file' }, provider),
  );
}

async function referencesAt(
  services: Services,
  text: OpenText,
  position: vscode.Position,
  token: vscode.CancellationToken,
): Promise<vscode.Location[]> {
  await text.whenReady();
  const mention = text.mentionsAt(position).find(({ link }) => link);
  const link = mention?.link;
  if (!link) {
    return [];
  }
  if (link.kind === 'nil' && link.cluster === undefined) {
    return [new vscode.Location(text.document.uri, text.rangeOf(extent(mention.spans)))];
  }
  const controller = new AbortController();
  token.onCancellationRequested(() => controller.abort());
  const edited = await editedTexts(services, text.project);
  const found = await services.jobs.run(
    'references',
    { ...text.project.request, edited, link },
    { title: 'Finding mentions', report: () => undefined, signal: controller.signal },
  );
  return found.map(locationOf);
}
