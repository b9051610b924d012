import * as vscode from 'vscode';
import { isDecided, type Mention } from '../../model/mention';
import type { MovingMention } from '../../model/movingMention';
import type { Direction } from '../../model/shownMentions';
import type { AnnotationFile } from '../../project/annotationFile';
import { isCorpusFile } from '../../project/survey';
import { spansKey, type Span } from '../../text/span';
import { compareText } from '../../text/strings';
import type { Project } from '../project';
import { say } from './statusBar';
import { mentionInFocus, viewOf, type Desk, type Target, type View } from './target';

const isOpen = (mention: MovingMention) => !mention.isDecided;

/** The spans in focus, or else a stand-in that sorts just before whatever starts at the cursor. */
function startingPoint({ focus }: Desk, view: View): Span[] {
  const [{ start }] = focus.spans(view.editor);
  return mentionInFocus(focus, view)?.spans ?? [{ start: start - 0.5, end: start }];
}

/**
 * After a decision in annotation mode, selects the next open term. It stays in the text, since the
 * terms that the machine has missed are yet to be marked.
 */
export async function moveOn(desk: Desk, target: Target): Promise<void> {
  const { editor, text, mention } = target;
  const whereabouts = () => `${text.document.version} ${spansKey(desk.focus.spans(editor))}`;
  const before = whereabouts();
  if (!text.isLong) {
    // The decision may teach the linker what the next term means, or that it is none.
    await text.settle();
  }
  // A person who has gone elsewhere meanwhile stays there.
  if (whereabouts() === before) {
    moveOnFrom(desk, target, mention.spans);
  }
}

function moveOnFrom({ focus, mode }: Desk, { editor, text }: View, spans: Span[]): void {
  if (!mode.isOn || editor !== vscode.window.activeTextEditor) {
    return;
  }
  const next = text.shown.next(spans, 1, isOpen);
  focus.select(editor, text, next?.mention.spans ?? spans);
  if (!next) {
    say('No open terms are left in this text. Mark what is missing, or press N for the next text.');
  }
}

/** Every mention of the text in turn, which is how nested and decided ones are reached. */
export function goToMention(desk: Desk, view: View, direction: Direction): void {
  const next = view.text.shown.next(startingPoint(desk, view), direction, () => true);
  if (next) {
    desk.focus.select(view.editor, view.text, next.mention.spans);
  } else {
    say('This text has no mentions.');
  }
}

/** Selects the open term at the cursor, or else the next. */
export function goToFirstOpen(desk: Desk, view: View): void {
  const current = mentionInFocus(desk.focus, view);
  if (current && !isDecided(current)) {
    desk.focus.select(view.editor, view.text, current.spans);
  } else if (view.text.shown.all.some(isOpen)) {
    moveOnFrom(desk, view, startingPoint(desk, view));
  } else {
    say('This text has no open terms. Press N for the next text.');
  }
}

/** Through the rest of this text, then the other texts in the order of their paths, and round again. */
export async function goToOpen(desk: Desk, view: View, direction: Direction): Promise<void> {
  const { editor, text } = view;
  const next = text.shown.next(startingPoint(desk, view), direction, isOpen);
  const path = next?.isAhead ? undefined : await nextTextWithOpenTerms(desk, view, direction);
  if (path !== undefined) {
    await desk.mode.readOnly.leaveFor(() =>
      vscode.window.showTextDocument(vscode.Uri.file(path), { viewColumn: editor.viewColumn }),
    );
    const other = await viewOf(desk);
    const first = other?.text.shown.all.filter(isOpen).at(direction === 1 ? 0 : -1)?.mention;
    if (other && first) {
      desk.focus.select(other.editor, other.text, first.spans);
    }
    return;
  }
  if (next) {
    desk.focus.select(editor, text, next.mention.spans);
  } else {
    say('No open terms are left in the project.');
  }
}

async function nextTextWithOpenTerms(
  desk: Desk,
  { text }: View,
  direction: Direction,
): Promise<string | undefined> {
  const { project, file: current } = text;
  const others = (await project.textPaths()).filter((path) => path !== current.textPath);
  const inOrder = direction === 1 ? others : others.toReversed();
  const isBeyond = (path: string) => compareText(path, current.textPath) === direction;
  const paths = [...inOrder.filter(isBeyond), ...inOrder.filter((path) => !isBeyond(path))];
  for await (const { file, mentions } of readTexts(desk, project, paths)) {
    if (!mentions.every(isDecided)) {
      return file.textPath;
    }
  }
  return undefined;
}

/** Texts with their mentions, open or not. One that cannot be read says so when it is opened. */
export async function* readTexts(
  { texts }: Desk,
  project: Project,
  paths: string[],
): AsyncGenerator<{ file: AnnotationFile; mentions: Mention[] }> {
  for (const path of paths) {
    const file = await texts.fileAt(path).catch(() => undefined);
    if (file && !isCorpusFile(file.currentText)) {
      const open = texts.at(path);
      await open?.settle();
      yield { file, mentions: open?.mentions ?? (await project.linking.mentionsOf(file)) };
    }
  }
}
