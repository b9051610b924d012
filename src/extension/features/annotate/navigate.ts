import * as vscode from 'vscode';
import { isDecided, type Mention } from '../../../model/mention';
import { extent, spansKey, type Span } from '../../../text/span';
import { compareText } from '../../../util/strings';
import { isCorpusFile } from '../../../workspace/tasks/projectIndex';
import { mentionInFocus, viewOf, type CommandContext, type Target, type View } from './target';
import { nextMention, nextUnmarked, type Direction } from '../../../annotations/nextMention';
import { readTexts } from './otherTexts';
import { showStatus } from './statusMessage';

const isOpen = (mention: Mention) => !isDecided(mention);

/** The spans in focus, or else a span that sorts just before any mention at the cursor. */
function startingPoint({ focus }: CommandContext, view: View): Span[] {
  const [{ start }] = focus.spans(view.editor);
  return mentionInFocus(focus, view)?.spans ?? [{ start: start - 0.5, end: start }];
}

/**
 * After a decision in annotation mode, selects the next open term. It never leaves the text,
 * because the user may still want to mark terms that the linker missed.
 */
export async function moveOn(context: CommandContext, target: Target): Promise<void> {
  const { editor, text, mention } = target;
  const position = () => `${text.document.version} ${spansKey(context.focus.spans(editor))}`;
  const before = position();
  // The decision may change what the next term means, or show that it is no term.
  const next = nextMention(text.file.shown, mention.spans, 1, isOpen);
  await text.whenReady();
  await text.suggestions.relinkAround((next?.mention ?? mention).spans[0].start);
  // If the user has moved the cursor meanwhile, it stays there.
  if (position() === before) {
    moveOnFrom(context, target, mention.spans);
  }
}

function moveOnFrom({ focus, mode }: CommandContext, { editor, text }: View, spans: Span[]): void {
  if (!mode.isOn || editor !== vscode.window.activeTextEditor) {
    return;
  }
  const next = nextMention(text.file.shown, spans, 1, isOpen);
  focus.select(editor, text, next?.mention.spans ?? spans);
  if (!next) {
    showStatus(
      'No open terms are left in this text. Mark what is missing, or press Shift+D if it is done.',
    );
  }
}

/** Selects the next mention of any status, which is how nested and decided ones are reached. */
export function goToMention(context: CommandContext, view: View, direction: Direction): void {
  const next = nextMention(
    view.text.file.shown,
    startingPoint(context, view),
    direction,
    () => true,
  );
  if (next) {
    context.focus.select(view.editor, view.text, next.mention.spans);
  } else {
    showStatus('This text has no mentions.');
  }
}

/** Selects the open term at the cursor, or else the next. */
export function goToFirstOpen(context: CommandContext, view: View): void {
  const current = mentionInFocus(context.focus, view);
  if (current && !isDecided(current)) {
    context.focus.select(view.editor, view.text, current.spans);
  } else if (view.text.file.shown.some(isOpen)) {
    moveOnFrom(context, view, startingPoint(context, view));
  } else {
    showStatus('This text has no open terms. Press N for the next text.');
  }
}

/** Selects the next open term: in this text, then in the other texts by path, wrapping around. */
export async function goToOpen(
  context: CommandContext,
  view: View,
  direction: Direction,
): Promise<void> {
  const { editor, text } = view;
  const next = nextMention(text.file.shown, startingPoint(context, view), direction, isOpen);
  const path = next?.isAhead ? undefined : await nextTextToWorkOn(context, view, direction);
  if (path !== undefined) {
    await goToText(context, view, path, direction);
  } else if (next) {
    context.focus.select(editor, text, next.mention.spans);
  } else {
    showStatus('No open terms are left in the project.');
  }
}

/** Opens the next text even if it has no open terms, since it may still have unmarked mentions. */
export async function goToAdjacentText(
  context: CommandContext,
  view: View,
  direction: Direction,
): Promise<void> {
  const { project, file: current } = view.text;
  const all = await project.textPaths();
  const beyond = all.filter((path) => compareText(path, current.textPath) === direction);
  for (const path of direction === 1 ? beyond : beyond.toReversed()) {
    const file = await context.texts.fileAt(path).catch(() => undefined);
    if (file && !isCorpusFile(file.currentText)) {
      return goToText(context, view, path, 1);
    }
  }
  showStatus(`This is the ${direction === 1 ? 'last' : 'first'} text.`);
}

/** Selects the next words of this text that may be a mention, although nothing marks them. */
export async function goToUnmarked(context: CommandContext, { editor, text }: View): Promise<void> {
  const { file, project } = text;
  const { textPath: path, currentText, version } = file;
  const { end } = extent(context.focus.spans(editor));
  const found = await nextUnmarked(file, end, (near) =>
    project.linking.likelyMentions({ path, text: currentText, near }),
  );
  if (!found) {
    showStatus('Nothing unmarked in this text looks like a mention.');
  } else if (file.version === version) {
    context.focus.select(editor, text, [found]);
    void (found.start < end && showStatus('Went on from the start of the text.'));
  }
}

/** Opens a text in the view's place, and selects its first open term, or going back its last. */
export async function goToText(
  context: CommandContext,
  { editor }: View,
  path: string,
  direction: Direction,
): Promise<void> {
  await context.mode.readOnly.leaveFor(() =>
    vscode.window.showTextDocument(vscode.Uri.file(path), { viewColumn: editor.viewColumn }),
  );
  const other = await viewOf(context);
  const first = other?.text.file.shown.filter(isOpen).at(direction === 1 ? 0 : -1);
  if (other && first) {
    context.focus.select(other.editor, other.text, first.spans);
  }
}

/** An annotator must read each text of their queue, even one in which nothing is suggested. */
async function nextTextToWorkOn(
  context: CommandContext,
  view: View,
  direction: Direction,
): Promise<string | undefined> {
  const { project } = view.text;
  if (project.config?.annotator) {
    return nextUnfinishedText(context, view, direction);
  }
  const paths = await otherTextsInTurn(view, direction);
  for await (const { file, mentions } of readTexts(context, project, paths)) {
    if (!file.isDone && !mentions.every(isDecided)) {
      return file.textPath;
    }
  }
  return undefined;
}

/** The next text that nobody has marked as done. */
export async function nextUnfinishedText(
  { texts }: CommandContext,
  view: View,
  direction: Direction,
): Promise<string | undefined> {
  for (const path of await otherTextsInTurn(view, direction)) {
    const file = await texts.fileAt(path).catch(() => undefined);
    if (file && !file.isDone && !isCorpusFile(file.currentText)) {
      return path;
    }
  }
  return undefined;
}

/** By path, starting after the view's text and wrapping around. */
async function otherTextsInTurn({ text }: View, direction: Direction): Promise<string[]> {
  const { project, file: current } = text;
  const others = (await project.textPaths()).filter((path) => path !== current.textPath);
  const inOrder = direction === 1 ? others : others.toReversed();
  const isBeyond = (path: string) => compareText(path, current.textPath) === direction;
  return [...inOrder.filter(isBeyond), ...inOrder.filter((path) => !isBeyond(path))];
}
