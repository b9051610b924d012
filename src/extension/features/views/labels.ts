import * as vscode from 'vscode';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import type { Mention } from '../../../model/mention';
import { extent } from '../../../text/span';
import { shorten } from '../../../util/strings';
import type { Services } from '../../state/services';

const SETTING = 'inlineLabels';
const LAST_KIND_KEY = 'lastInlineLabels';
const MAX_LENGTH = 40;

type Kind = 'name' | 'id' | 'class';

/** Returns a mention's concept name, id or class, or an empty string if it has none. */
export function labelOf(
  { link, className }: Mention,
  kind: Kind,
  knowledgeBase: KnowledgeBase | undefined,
): string {
  const ids = link?.kind === 'concepts' ? link.ids : [];
  if (kind === 'class') {
    return className ?? ids.map((id) => knowledgeBase?.find(id)?.className).find(Boolean) ?? '';
  }
  if (link?.kind === 'nil') {
    return link.cluster === undefined ? 'NIL' : `NIL: ${link.cluster}`;
  }
  return ids.map((id) => (kind === 'name' && knowledgeBase?.get(id)?.name) || id).join(' + ');
}

/** Labels are inlay hints, because those take part in wrapping and decorations do not. */
export function registerLabels({ commands, extensionContext, texts }: Services): void {
  const changed = new vscode.EventEmitter<void>();
  const provider: vscode.InlayHintsProvider = {
    onDidChangeInlayHints: changed.event,
    provideInlayHints(document, range) {
      const text = texts.of(document);
      const kind = kindFor(document.uri);
      if (!text || kind === 'off') {
        return [];
      }
      const view = { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
      // Reversed, so that the inner label comes first where two mentions end together.
      return text.file
        .shownNear(view)
        .reverse()
        .flatMap((mention) => {
          const label = labelOf(mention, kind, text.project.vocabulary?.knowledgeBase);
          const position = document.positionAt(extent(mention.spans).end);
          if (label === '' || mention.status === 'REJECTED' || !range.contains(position)) {
            return [];
          }
          const hint = new vscode.InlayHint(position, shorten(label, MAX_LENGTH));
          hint.paddingLeft = true;
          return hint;
        });
    },
  };
  let registration: vscode.Disposable | undefined;
  // The window asks a provider at every key, so there is none while labels are off everywhere.
  function updateProvider(): void {
    const folders = vscode.workspace.workspaceFolders ?? [];
    registration?.dispose();
    registration = folders.some(({ uri }) => kindFor(uri) !== 'off')
      ? vscode.languages.registerInlayHintsProvider({ scheme: 'file' }, provider)
      : undefined;
  }
  updateProvider();
  extensionContext.subscriptions.push(
    changed,
    { dispose: () => void registration?.dispose() },
    texts.onDidChange(() => registration && changed.fire()),
    vscode.workspace.onDidChangeWorkspaceFolders(updateProvider),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration(`referent.${SETTING}`) && updateProvider(),
    ),
  );
  commands.register('referent.toggleLabels', () => toggle(extensionContext.globalState));
}

function kindFor(uri: vscode.Uri | undefined): Kind | 'off' {
  return vscode.workspace.getConfiguration('referent', uri).get<Kind | 'off'>(SETTING, 'off');
}

/** Switches between none and the kind last used, in the settings where that takes effect. */
async function toggle(state: vscode.Memento): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri;
  const settings = vscode.workspace.getConfiguration('referent', uri);
  const { workspaceFolderValue, workspaceValue } = settings.inspect(SETTING) ?? {};
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const wider = workspaceValue === undefined ? Global : Workspace;
  const target = workspaceFolderValue === undefined ? wider : WorkspaceFolder;
  const kind = kindFor(uri);
  if (kind !== 'off') {
    await state.update(LAST_KIND_KEY, kind);
  }
  await settings.update(SETTING, kind === 'off' ? state.get(LAST_KIND_KEY, 'name') : 'off', target);
}
