import * as v from 'valibot';
import * as vscode from 'vscode';
import type { Place } from '../../../annotations/likeMentions';
import type { Offer } from '../../../annotations/offers';
import type { Mention } from '../../../model/mention';
import { tidySpans } from '../../../text/resize';
import { plainWords } from '../../../text/runningText';
import { spansKey, type Span } from '../../../text/span';
import { shorten } from '../../../util/strings';
import type { OpenText } from '../../state/openText';
import { placeSchema, type MentionPlace } from '../../ui/place';
import type { Services } from '../../state/services';
import { explainInactive } from '../../state/activeProject';
import type { Focus } from '../../state/focus';
import type { CommandQueue } from './commandQueue';
import type { Mode } from './mode';
import type { PlaceList } from './placeList';
import type { TypingGuard } from './typingGuard';

/** What the annotation commands share. */
export interface CommandContext extends Services {
  candidates: {
    reveal(): Promise<void>;
    showFor(subject: Subject, active: Place | undefined): void;
    followCursor(): void;
  };
  choices: { of(subject: Subject): Promise<Offer[]> };
  focus: Focus;
  keys: CommandQueue;
  mode: Mode;
  placeList: PlaceList;
  typing: TypingGuard;
}

/** A project's text in an editor. */
export interface View {
  editor: vscode.TextEditor;
  text: OpenText;
}

/** The mention that a command is about. */
export interface Target extends View {
  mention: Mention;
}

/** A mention in a text that need not be open. */
export interface Subject {
  text: Pick<OpenText, 'file' | 'project'>;
  mention: Mention;
  /** It stands for all places of a list. */
  isInList?: boolean;
}

/** A command's argument may be a place, or hold one, as an item of the side bar does. */
export function placeIn(argument: unknown): MentionPlace | undefined {
  if (v.is(placeSchema, argument)) {
    return argument;
  }
  return v.is(v.object({ place: placeSchema }), argument) ? argument.place : undefined;
}

/** The editor of a place, or else the active one. Tells the user if it holds no project's text. */
export async function viewOf(
  context: CommandContext,
  place?: MentionPlace,
): Promise<View | undefined> {
  const holdsPlace = ({ document }: vscode.TextEditor) =>
    !place || document.uri.toString() === place.uri;
  const active = vscode.window.activeTextEditor;
  let editor = active && holdsPlace(active) ? active : undefined;
  if (place && !editor) {
    editor =
      vscode.window.visibleTextEditors.find(holdsPlace) ??
      (await vscode.window.showTextDocument(vscode.Uri.parse(place.uri)));
  }
  if (!editor || !context.texts.of(editor.document)) {
    await context.projects.whenLoaded();
  }
  const text = editor && context.texts.of(editor.document);
  if (!editor || !text) {
    await explainInactive(context, editor?.document);
    return undefined;
  }
  await text.whenReady();
  return { editor, text };
}

export function mentionWith({ file }: OpenText, spans: readonly Span[]): Mention | undefined {
  const key = spansKey(spans);
  const near = spans.length > 0 ? file.shownNear(spans[0]) : [];
  return near.find((mention) => spansKey(mention.spans) === key);
}

/** The mention that is selected exactly, or with nothing selected, the innermost at the cursor. */
export function mentionInFocus(focus: Focus, { editor, text }: View): Mention | undefined {
  const spans = focus.spans(editor);
  const selected = tidySpans(text.file.currentText, spans);
  if (selected.length === 0) {
    return text.mentionsAt(focus.selections(editor)[0].active).at(0);
  }
  return mentionWith(text, spans) ?? mentionWith(text, selected);
}

/** The selected words as a mention that nobody has decided yet. None if the text changes meanwhile. */
export async function selectionAsMention(
  focus: Focus,
  { editor, text }: View,
): Promise<Mention | undefined> {
  const { version } = text.document;
  const spans = tidySpans(text.file.currentText, focus.spans(editor));
  const marked = spans.length > 0 ? await text.readMarked(spans) : undefined;
  return text.document.version === version ? marked?.mention : undefined;
}

export function wordsOfTarget({ text, mention }: Subject): string {
  return plainWords(text.file.currentText, mention.spans);
}

/** The target's words in quotation marks, shortened for a title or a message. */
export function quotedWords(target: Subject): string {
  return `“${shorten(wordsOfTarget(target))}”`;
}
