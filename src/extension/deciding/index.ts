import * as vscode from 'vscode';
import { wordAt } from '../../text/resize';
import { inform } from '../messages';
import type { OpenText } from '../openText';
import type { Services } from '../services';
import { applyToLike } from './bulk';
import { chooseMeaning } from './chooseMeaning';
import { changeClass, editNote, resize } from './details';
import { Focus } from './focus';
import { registerHint } from './hint';
import { KeyQueue } from './keyQueue';
import { pickKey } from './keys';
import { Mode } from './mode';
import { goToFirstOpen, goToMention, goToOpen } from './navigate';
import { remove, removeIn, removeMatching, storeSuggestions } from './removal';
import { registerStatusBar, say } from './statusBar';
import { decide } from './store';
import {
  mentionInFocus,
  mentionWith,
  placeIn,
  selectionAsMention,
  viewOf,
  type Desk,
  type Target,
  type View,
} from './target';
import { undoOrRedo } from './undo';
import { accept } from './verdicts';
import { addSynonym, neverSuggest } from './vocabularyEdits';

type Command = (desk: Desk, argument: unknown) => Promise<void>;

/** By their ids, without "referent.". */
const COMMANDS: Record<string, Command> = {
  toggleMode,
  accept: onMention(accept),
  reject: onMention((desk, target) => decide(desk, target, { status: 'REJECTED' }), {
    orSelection: false,
  }),
  notSure: onMention((desk, target) => decide(desk, target, { status: 'NOT_SURE' })),
  markNil: onMention((desk, target) =>
    decide(desk, target, { status: 'REVIEWED', link: { kind: 'nil' } }),
  ),
  chooseMeaning: onMention(chooseMeaning),
  annotateSelection: onView(annotateSelection),
  nextOpen: onView((desk, view) => goToOpen(desk, view, 1)),
  previousOpen: onView((desk, view) => goToOpen(desk, view, -1)),
  nextMention: onView((desk, view) => goToMention(desk, view, 1)),
  previousMention: onView((desk, view) => goToMention(desk, view, -1)),
  growLeft: onMention((desk, target) => resize(desk, target, 'grow', 'left')),
  growRight: onMention((desk, target) => resize(desk, target, 'grow', 'right')),
  shrinkLeft: onMention((desk, target) => resize(desk, target, 'shrink', 'left')),
  shrinkRight: onMention((desk, target) => resize(desk, target, 'shrink', 'right')),
  changeClass: onMention(changeClass),
  editNote: onMention(editNote),
  remove: onView(removeMentionOrSelection),
  removeMatching: onView(removeMatching),
  storeSuggestions: onView(storeSuggestions),
  applyToFile: onMention((desk, target) => applyToLike(desk, target, 'file')),
  applyToWorkspace: onMention((desk, target) => applyToLike(desk, target, 'workspace')),
  neverSuggest: onMention(neverSuggest),
  addSynonym: onMention(addSynonym),
  undo: (desk) => undoOrRedo(desk, 'undo'),
  redo: (desk) => undoOrRedo(desk, 'redo'),
};

/**
 * The window holds back a command's first use for a round trip, in which later keys overtake it.
 * So each is used once at the start, with this argument, and does nothing.
 */
const WARM_UP = Symbol('warm-up');

export function registerDeciding(services: Services): void {
  const { context, texts } = services;
  const keys = new KeyQueue();
  const desk: Desk = { ...services, focus: new Focus(), keys, mode: new Mode(texts) };
  for (const [name, run] of Object.entries(COMMANDS)) {
    const enqueue = (argument: unknown) =>
      argument === WARM_UP
        ? undefined
        : keys.add(() => run(desk, argument), { isAimed: placeIn(argument) !== undefined });
    context.subscriptions.push(vscode.commands.registerCommand(`referent.${name}`, enqueue));
    void vscode.commands.executeCommand(`referent.${name}`, WARM_UP);
  }
  context.subscriptions.push(
    desk.focus,
    desk.mode,
    vscode.commands.registerCommand('referent.showKeys', async () => {
      const command = await pickKey(context);
      await (command && vscode.commands.executeCommand(command));
    }),
  );
  holdFocus(desk);
  registerHint(desk);
  registerStatusBar(desk);
}

/** Tells each text which of its terms the next key will decide. */
function holdFocus({ context, focus, mode, texts }: Desk): void {
  let last: OpenText | undefined;
  const update = () => {
    const editor = vscode.window.activeTextEditor;
    const text = mode.isOn && editor ? texts.of(editor.document) : undefined;
    if (last !== text) {
      last?.suggester.focusOn(undefined);
    }
    last = text;
    text?.suggester.focusOn(editor && mentionInFocus(focus, { editor, text }));
  };
  context.subscriptions.push(
    focus.onDidChange(update),
    mode.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}

function onView(run: (desk: Desk, view: View, argument: unknown) => void | Promise<void>): Command {
  return async (desk, argument) => {
    const view = await viewOf(desk, placeIn(argument));
    await (view && run(desk, view, argument));
  };
}

/** Runs on the mention that the argument names, or else the one in focus, or else the selected words. */
function onMention(
  run: (desk: Desk, target: Target, argument: unknown) => Promise<void>,
  { orSelection = true } = {},
): Command {
  return onView(async (desk, view, argument) => {
    const mention =
      namedOrFocused(desk, view, argument) ??
      (orSelection && !placeIn(argument) && (await selectionAsMention(desk.focus, view)));
    if (mention) {
      await run(desk, { ...view, mention }, argument);
    } else {
      (desk.mode.isOn ? say : inform)(
        'There is no term here. Put the cursor on one, or select some words.',
      );
    }
  });
}

function namedOrFocused({ focus }: Desk, view: View, argument: unknown) {
  const place = placeIn(argument);
  return place ? mentionWith(view.text, place.spans) : mentionInFocus(focus, view);
}

async function toggleMode(desk: Desk): Promise<void> {
  const view = desk.mode.isOn ? undefined : await viewOf(desk);
  const editor = vscode.window.activeTextEditor;
  await desk.mode.set(view !== undefined);
  if (view) {
    goToFirstOpen(desk, view);
  } else if (editor && desk.texts.of(editor.document)) {
    // The first letter typed would replace a mention that is still selected.
    const { end } = desk.focus.selections(editor)[0];
    editor.selection = new vscode.Selection(end, end);
  }
}

/** With nothing selected, each cursor stands for the word that it is in. */
async function annotateSelection(desk: Desk, view: View): Promise<void> {
  const { editor, text } = view;
  if (desk.focus.selections(editor).every(({ isEmpty }) => isEmpty)) {
    const words = desk.focus
      .spans(editor)
      .flatMap((cursor) => wordAt(text.file.currentText, cursor.start) ?? []);
    if (words.length === 0) {
      say('Select the words to annotate.');
      return;
    }
    desk.focus.select(editor, text, words);
  }
  const mention = mentionInFocus(desk.focus, view) ?? (await selectionAsMention(desk.focus, view));
  await (mention && chooseMeaning(desk, { ...view, mention }));
}

function removeMentionOrSelection(desk: Desk, view: View, argument: unknown): Promise<void> {
  const mention = namedOrFocused(desk, view, argument);
  return mention
    ? remove(desk, { ...view, mention })
    : removeIn(desk, view, placeIn(argument) ? [] : desk.focus.spans(view.editor));
}
