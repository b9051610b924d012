import * as vscode from 'vscode';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { isDecided, linkedIds, type Mention } from '../../../model/mention';
import { extent } from '../../../text/span';
import { shorten } from '../../../util/strings';
import { showFailure } from '../../ui/messages';
import { candidatesOf, mentionInFocus, type CommandContext, type Target } from './target';

const MAX_CANDIDATES = 3;
const MAX_NAME_LENGTH = 40;

/** In annotation mode, shows beside the term in focus what the keys would choose. */
export function registerHint({ extensionContext, focus, mode, texts }: CommandContext): void {
  const type = vscode.window.createTextEditorDecorationType({});
  let painted: { editor: vscode.TextEditor; look: string } | undefined;
  let requests = 0;

  async function update(): Promise<void> {
    const own = ++requests;
    // A key requests an update when it decides and again when it moves on. Only the last one is done.
    await new Promise((resolve) => process.nextTick(resolve));
    if (own !== requests) {
      return;
    }
    const editor = vscode.window.activeTextEditor;
    const text = mode.isOn && editor ? texts.of(editor.document) : undefined;
    const mention = editor && text && mentionInFocus(focus, { editor, text });
    const hint = mention && (await hintFor({ editor, text, mention }));
    // Setting decorations sends a message to the window, so it is skipped if nothing has changed.
    const look = JSON.stringify([hint, editor?.document.version]);
    if (own !== requests || (painted?.editor === editor && painted?.look === look)) {
      return;
    }
    if (!hint || painted?.editor !== editor) {
      painted?.editor.setDecorations(type, []);
    }
    painted = hint && { editor, look };
    painted?.editor.setDecorations(type, hint ? [hint] : []);
  }
  const paint = () => void update().catch(showFailure);

  extensionContext.subscriptions.push(
    type,
    focus.onDidChange(paint),
    mode.onDidChange(paint),
    texts.onDidChange(paint),
    vscode.window.onDidChangeActiveTextEditor(paint),
  );
}

async function hintFor(target: Target): Promise<vscode.DecorationOptions | undefined> {
  const { text, mention } = target;
  const knowledgeBase = text.project.vocabulary?.knowledgeBase;
  if (!knowledgeBase) {
    return undefined;
  }
  const candidates = isDecided(mention) ? [] : await candidatesOf(target);
  const description = describe(
    mention,
    candidates.map(({ id }) => id),
    knowledgeBase,
  );
  const after: vscode.ThemableDecorationAttachmentRenderOptions = {
    contentText: `\u00a0${description}\u00a0`,
    color: new vscode.ThemeColor('badge.foreground'),
    backgroundColor: new vscode.ThemeColor('badge.background'),
    margin: '0 0.3em',
  };
  const { end } = extent(mention.spans);
  return { range: text.rangeOf({ start: end, end }), renderOptions: { after } };
}

function describe(mention: Mention, candidates: string[], knowledgeBase: KnowledgeBase): string {
  const nameOf = (id: string) => shorten(knowledgeBase.find(id)?.name || id, MAX_NAME_LENGTH);
  const linked = linkedIds(mention);
  if (candidates.length < 2 || linked.some((id) => id !== candidates[0])) {
    const names = (linked.length > 0 ? linked : candidates).map(nameOf).join(' + ');
    const other = { NOT_SURE: 'not sure', REJECTED: 'rejected' }[mention.status as string];
    return names || (mention.link ? 'NIL' : (other ?? 'no candidate'));
  }
  const shown = candidates.slice(0, MAX_CANDIDATES);
  const labels = shown.map((id, index) => {
    // Candidates with the same name are shown by their parent or their definition.
    const isHomonym = candidates.some(
      (other) => other !== id && nameOf(other).toLowerCase() === nameOf(id).toLowerCase(),
    );
    const concept = knowledgeBase.find(id);
    const [parent] = concept?.parents ?? [];
    const kind =
      parent === undefined ? shorten(concept?.definition ?? id, MAX_NAME_LENGTH) : nameOf(parent);
    return `${index + 1} ${isHomonym ? kind : nameOf(id)}`;
  });
  return [...labels, ...(candidates.length > shown.length ? ['…'] : [])].join(' · ');
}
