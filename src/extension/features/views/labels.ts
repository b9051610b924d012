import * as vscode from 'vscode';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import type { Mention } from '../../../model/mention';
import { attributeLabels, type Scheme } from '../../../model/scheme';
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

/** A mention's class, if the scheme has several to tell apart, and its attributes. */
export function schemeLabelsOf(mention: Mention, scheme: Scheme | undefined): string[] {
  const { classes = [], classesOnly } = scheme ?? {};
  const className = classes.length > 1 || classesOnly ? mention.className : undefined;
  return [...(className ? [className] : []), ...attributeLabels(mention, scheme)];
}

/** Labels are inlay hints, because those take part in wrapping and decorations do not. */
export function registerLabels({ commands, extensionContext, projects, texts }: Services): void {
  const changed = new vscode.EventEmitter<void>();
  const provider: vscode.InlayHintsProvider = {
    onDidChangeInlayHints: changed.event,
    provideInlayHints(document, range) {
      const text = texts.of(document);
      const kind = kindFor(document.uri);
      const scheme = text?.project.config?.scheme;
      if (!text || (kind === 'off' && !scheme)) {
        return [];
      }
      const view = { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
      // Reversed, so that the inner label comes first where two mentions end together.
      return text.file
        .shownNear(view)
        .reverse()
        .flatMap((mention) => {
          const knowledgeBase = text.project.vocabulary?.knowledgeBase;
          const parts = new Set([
            kind === 'off' ? '' : labelOf(mention, kind, knowledgeBase),
            ...(scheme ? schemeLabelsOf(mention, scheme) : []),
          ]);
          const label = [...parts]
            .filter(Boolean)
            .map((part) => shorten(part, MAX_LENGTH))
            .join(' · ');
          const position = document.positionAt(extent(mention.spans).end);
          if (label === '' || mention.status === 'REJECTED' || !range.contains(position)) {
            return [];
          }
          const hint = new vscode.InlayHint(position, label);
          hint.paddingLeft = true;
          return hint;
        });
    },
  };
  let registration: vscode.Disposable | undefined;
  // The window asks a provider at every key, so there is none while labels are off everywhere.
  function updateProvider(): void {
    if (
      projects.all.some(({ folder, config }) => config?.scheme ?? kindFor(folder.uri) !== 'off')
    ) {
      registration ??= vscode.languages.registerInlayHintsProvider({ scheme: 'file' }, provider);
      changed.fire();
    } else {
      registration?.dispose();
      registration = undefined;
    }
  }
  updateProvider();
  extensionContext.subscriptions.push(
    changed,
    { dispose: () => void registration?.dispose() },
    texts.onDidChange(() => registration && changed.fire()),
    projects.onDidChange(updateProvider),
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
