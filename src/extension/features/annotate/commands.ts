// Every command that decides, changes or moves between mentions. To add one, add an entry to
// `COMMANDS`, and give it a title and a key in package.json.
import * as vscode from 'vscode';
import { wordAt } from '../../../text/resize';
import { inform } from '../../ui/messages';
import { activeTab, fileOfTab } from '../../ui/tabs';
import { applyToIdentical } from './bulk';
import { chooseMeaning } from './chooseMeaning';
import { changeClass, editNote, resize } from './details';
import { markDone, reopen } from './done';
import { pickKey } from './keys';
import { actionOfKey, chooseAttribute, schemeOf } from './labelling';
import { MODE_MESSAGE } from './mode';
import { goToFirstOpen, goToMention, goToOpen, goToAdjacentText, goToUnmarked } from './navigate';
import { remove, removeIn, removeMatching, storeSuggestions } from './removal';
import { reviewByWord } from './reviewByWord';
import { decide } from './decisions';
import {
  mentionInFocus,
  mentionWith,
  placeIn,
  selectionAsMention,
  viewOf,
  type CommandContext,
  type Target,
  type View,
} from './target';
import { undoOrRedo } from './undo';
import { accept, acceptSentence } from './verdicts';
import { addSynonym, neverSuggest } from './vocabularyEdits';
import { showStatus } from './statusMessage';

type Command = (context: CommandContext, argument: unknown) => Promise<void>;

/** The commands by id, without "referent.". */
export const COMMANDS: Record<string, Command> = {
  toggleMode,
  showKeys,
  accept: onMention(accept),
  acceptSentence: onView(acceptSentence),
  reject: onMention((context, target) => decide(context, target, { status: 'REJECTED' }), {
    orSelection: false,
  }),
  notSure: onMention((context, target) => decide(context, target, { status: 'NOT_SURE' })),
  markNil: onMention(markNil),
  chooseMeaning: onMention(chooseMeaning),
  annotateSelection: onView(annotateSelection),
  nextOpen: onView((context, view) => goToOpen(context, view, 1)),
  previousOpen: onView((context, view) => goToOpen(context, view, -1)),
  nextMention: onView((context, view) => goToMention(context, view, 1)),
  previousMention: onView((context, view) => goToMention(context, view, -1)),
  nextUnmarked: onView(goToUnmarked),
  nextText: onView((context, view) => goToAdjacentText(context, view, 1)),
  previousText: onView((context, view) => goToAdjacentText(context, view, -1)),
  growLeft: onMention((context, target) => resize(context, target, 'grow', 'left')),
  growRight: onMention((context, target) => resize(context, target, 'grow', 'right')),
  shrinkLeft: onMention((context, target) => resize(context, target, 'shrink', 'left')),
  shrinkRight: onMention((context, target) => resize(context, target, 'shrink', 'right')),
  changeClass: onMention(changeClass),
  setAttribute: onMention(chooseAttribute),
  schemeKey: onView(pressSchemeKey),
  editNote: onMention(editNote),
  remove: onView(removeMentionOrSelection),
  removeMatching: onView(removeMatching),
  storeSuggestions: onView(storeSuggestions),
  applyToFile: onMention((context, target) => applyToIdentical(context, target, 'file')),
  applyToWorkspace: onMention((context, target) => applyToIdentical(context, target, 'workspace')),
  reviewByWord,
  neverSuggest: onMention(neverSuggest),
  addSynonym: onMention(addSynonym),
  done: onView(markDone),
  reopen: onView(reopen),
  undo: (context) => undoOrRedo(context, 'undo'),
  redo: (context) => undoOrRedo(context, 'redo'),
};

/** The commands that open a list or an input box, which may take a moment. */
export const ASKING = new Set([
  'chooseMeaning',
  'annotateSelection',
  'changeClass',
  'setAttribute',
  'editNote',
  'removeMatching',
  'applyToFile',
  'applyToWorkspace',
  'addSynonym',
  'done',
]);

/** Escape passes this to `toggleMode`, so that it leaves the mode but never enters it. */
export const ESCAPE = 'escape';

function onView(
  run: (context: CommandContext, view: View, argument: unknown) => void | Promise<void>,
): Command {
  return async (context, argument) => {
    const view = await viewOf(context, placeIn(argument));
    await (view && run(context, view, argument));
  };
}

/** Runs on the mention that the argument names, or else the one in focus, or else the selected words. */
function onMention(
  run: (context: CommandContext, target: Target, argument: unknown) => Promise<void>,
  { orSelection = true } = {},
): Command {
  return onView(async (context, view, argument) => {
    const mention =
      namedOrFocused(context, view, argument) ??
      (orSelection && !placeIn(argument) && (await selectionAsMention(context.focus, view)));
    if (mention) {
      await run(context, { ...view, mention }, argument);
    } else {
      (context.mode.isOn ? showStatus : inform)(
        'There is no term here. Put the cursor on one, or select some words.',
      );
    }
  });
}

function namedOrFocused({ focus }: CommandContext, view: View, argument: unknown) {
  const place = placeIn(argument);
  return place ? mentionWith(view.text, place.spans) : mentionInFocus(focus, view);
}

/** While a text is opening, its tab is active before its editor is. */
async function awaitActiveText({ projects }: CommandContext): Promise<void> {
  const uri = fileOfTab(activeTab());
  const isOpening =
    uri &&
    vscode.window.activeTextEditor?.document.uri.fsPath !== uri.fsPath &&
    projects.covers(uri);
  await (isOpening && vscode.window.showTextDocument(uri));
}

async function toggleMode(context: CommandContext, argument: unknown): Promise<void> {
  if (!context.mode.isOn && argument !== ESCAPE) {
    await awaitActiveText(context);
  }
  const editor = vscode.window.activeTextEditor;
  const isInText = editor !== undefined && context.texts.of(editor.document) !== undefined;
  if (context.mode.isOn) {
    if (isInText) {
      // The first letter typed would replace a mention that is still selected.
      const { end } = context.focus.selections(editor)[0];
      editor.selection = new vscode.Selection(end, end);
    }
    await context.mode.leave();
    context.keys.dropWaiting('Keys pressed before annotation mode had ended were ignored.');
  } else if (argument !== ESCAPE && (isInText || (await viewOf(context)))) {
    // Enter the mode first, so that keys count as commands while the suggestions are on their way.
    await context.mode.enter();
    // The key also works in the side bar, where a click on a text leaves the focus.
    await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
    await context.candidates.reveal();
    const view = await viewOf(context);
    if (view) {
      goToFirstOpen(context, view);
    }
  }
}

async function markNil(context: CommandContext, target: Target): Promise<void> {
  if (schemeOf(target)?.classesOnly) {
    showStatus('This project has classes only, so nothing is NIL. C lists the classes.');
  } else {
    await decide(context, target, { status: 'REVIEWED', link: { kind: 'nil' } });
  }
}

/** package.json binds every key that a scheme may use to this command, with the key as argument. */
async function pressSchemeKey(context: CommandContext, view: View, key: unknown): Promise<void> {
  const action = actionOfKey(schemeOf(view), String(key));
  if (action) {
    await onMention(action)(context, undefined);
  } else {
    showStatus(MODE_MESSAGE);
  }
}

async function showKeys({ extensionContext, keys, projects }: CommandContext): Promise<void> {
  const row = await keys.answerTo(pickKey(extensionContext, projects.active?.config?.scheme));
  // Not awaited, because the chosen command is queued behind this one.
  void (row?.command && vscode.commands.executeCommand(row.command, row.argument));
}

/** With nothing selected, each cursor stands for the word that it is in. */
async function annotateSelection(context: CommandContext, view: View): Promise<void> {
  const { editor, text } = view;
  if (context.focus.selections(editor).every(({ isEmpty }) => isEmpty)) {
    const words = context.focus
      .spans(editor)
      .flatMap((cursor) => wordAt(text.file.currentText, cursor.start) ?? []);
    if (words.length === 0) {
      showStatus('Select the words to annotate.');
      return;
    }
    context.focus.select(editor, text, words);
  }
  const mention =
    mentionInFocus(context.focus, view) ?? (await selectionAsMention(context.focus, view));
  await (mention && chooseMeaning(context, { ...view, mention }));
}

function removeMentionOrSelection(
  context: CommandContext,
  view: View,
  argument: unknown,
): Promise<void> {
  const mention = namedOrFocused(context, view, argument);
  return mention
    ? remove(context, { ...view, mention })
    : removeIn(context, view, placeIn(argument) ? [] : context.focus.spans(view.editor));
}
