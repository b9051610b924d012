import * as vscode from 'vscode';
import { wordAt } from '../../text/resize';
import { takeOpenHover } from '../hover';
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
import { TypingGuard } from './typingGuard';
import { undoOrRedo } from './undo';
import { accept, candidateIn } from './verdicts';
import { addSynonym, neverSuggest } from './vocabularyEdits';

type Command = (desk: Desk, argument: unknown) => Promise<void>;

/** By their ids, without "referent.". */
const COMMANDS: Record<string, Command> = {
  toggleMode,
  showKeys,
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

/** Those that start with a list or an input box, which may be slow to open. */
const ASKING = new Set([
  'chooseMeaning',
  'annotateSelection',
  'changeClass',
  'editNote',
  'removeMatching',
  'applyToFile',
  'applyToWorkspace',
  'addSynonym',
]);

/**
 * The window holds back a command's first use for a round trip, in which later keys overtake it.
 * So each is used once at the start, with this argument, and does nothing.
 */
const WARM_UP = Symbol('warm-up');

/** The argument of the key that only ever leaves the mode. */
const ESCAPE = 'escape';

export function registerDeciding(services: Services): void {
  const { context, texts } = services;
  const typing = new TypingGuard(texts);
  const keys = new KeyQueue(typing);
  const desk: Desk = { ...services, focus: new Focus(), keys, mode: new Mode(services, typing) };
  for (const name of Object.keys(COMMANDS)) {
    const handle = (argument: unknown) =>
      argument === WARM_UP ? undefined : enqueue(desk, name, argument);
    context.subscriptions.push(vscode.commands.registerCommand(`referent.${name}`, handle));
    void vscode.commands.executeCommand(`referent.${name}`, WARM_UP);
  }
  context.subscriptions.push(desk.focus, desk.mode, typing);
  holdFocus(desk);
  registerHint(desk);
  registerStatusBar(desk);
}

function enqueue(desk: Desk, name: string, argument: unknown): Promise<void> {
  const { keys } = desk;
  const command = () => COMMANDS[name](desk, argument);
  const run = ASKING.has(name) ? () => keys.expectingList(command) : command;
  const place = placeIn(argument);
  // Every key closes the hover, so only the first can have been meant to.
  if (!place && takeOpenHover() && argument === ESCAPE) {
    say('Press Escape again to leave annotation mode.');
    return Promise.resolve();
  }
  return place
    ? keys.addClick(JSON.stringify([name, place, candidateIn(argument)]), run)
    : keys.addKey(run);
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

async function toggleMode(desk: Desk, argument: unknown): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const isInText = editor !== undefined && desk.texts.of(editor.document) !== undefined;
  if (desk.mode.isOn) {
    if (isInText) {
      // The first letter typed would replace a mention that is still selected.
      const { end } = desk.focus.selections(editor)[0];
      editor.selection = new vscode.Selection(end, end);
    }
    await desk.mode.leave();
    desk.keys.dropWaiting('Keys pressed before annotation mode had ended were ignored.');
  } else if (argument !== ESCAPE && (isInText || (await viewOf(desk)))) {
    // The next keys are commands already, however long the suggestions take.
    await desk.mode.enter();
    const view = await viewOf(desk);
    if (view) {
      goToFirstOpen(desk, view);
    }
  }
}

async function showKeys({ context, keys }: Desk): Promise<void> {
  const command = await keys.answerTo(pickKey(context));
  // It takes its turn after this one.
  void (command && vscode.commands.executeCommand(command));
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
