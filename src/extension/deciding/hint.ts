import * as vscode from 'vscode';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { isDecided, linkedIds } from '../../model/mention';
import { extent } from '../../text/span';
import { shorten } from '../../text/strings';
import { candidatesOf, mentionInFocus, type Desk, type Target } from './target';

const MAX_CANDIDATES = 3;
const MAX_NAME_LENGTH = 40;

/** In annotation mode, shows beside the term in focus what the keys would choose. */
export function registerHint({ context, focus, mode, texts }: Desk): void {
  const type = vscode.window.createTextEditorDecorationType({});
  let painted: vscode.TextEditor | undefined;

  function paint(): void {
    painted?.setDecorations(type, []);
    const editor = vscode.window.activeTextEditor;
    const text = mode.isOn && editor ? texts.of(editor.document) : undefined;
    const mention = editor && text && mentionInFocus(focus, { editor, text });
    const knowledgeBase = text?.project.vocabulary?.knowledgeBase;
    painted = mention && editor;
    if (!editor || !text || !mention || !knowledgeBase) {
      return;
    }
    const after: vscode.ThemableDecorationAttachmentRenderOptions = {
      contentText: `\u00a0${describe({ editor, text, mention }, knowledgeBase)}\u00a0`,
      color: new vscode.ThemeColor('badge.foreground'),
      backgroundColor: new vscode.ThemeColor('badge.background'),
      margin: '0 0.3em',
    };
    const { end } = extent(mention.spans);
    editor.setDecorations(type, [
      { range: text.rangeOf({ start: end, end }), renderOptions: { after } },
    ]);
  }

  context.subscriptions.push(
    type,
    focus.onDidChange(paint),
    mode.onDidChange(paint),
    texts.onDidChange(paint),
    vscode.window.onDidChangeActiveTextEditor(paint),
  );
}

function describe(target: Target, knowledgeBase: KnowledgeBase): string {
  const { mention } = target;
  const nameOf = (id: string) => shorten(knowledgeBase.find(id)?.name || id, MAX_NAME_LENGTH);
  const candidates = isDecided(mention) ? [] : candidatesOf(target).map(({ id }) => id);
  const linked = linkedIds(mention);
  if (candidates.length < 2 || linked.some((id) => id !== candidates[0])) {
    const names = (linked.length > 0 ? linked : candidates).map(nameOf).join(' + ');
    const other = { NOT_SURE: 'not sure', REJECTED: 'rejected' }[mention.status as string];
    return names || (mention.link ? 'NIL' : (other ?? 'no candidate'));
  }
  const shown = candidates.slice(0, MAX_CANDIDATES);
  const labels = shown.map((id, index) => {
    // Homonyms have one name, so each goes by what it is a kind of.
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
