import * as vscode from 'vscode';
import { detectFormat } from '../../formats/registry';
import { compareMentions, isDecided, type Mention } from '../../model/mention';
import type { AnnotationFile } from '../../project/annotationFile';
import { compareText } from '../../text/strings';
import type { Project } from '../project';
import { say } from './statusBar';
import { mentionInFocus, viewOf, type Desk, type Target, type View } from './target';

/** 1 is forwards and -1 backwards. */
export type Direction = 1 | -1;

const isOpen = (mention: Mention) => !isDecided(mention);

/** The mentions beyond one, nearest first, and then those from the other end of the text. */
function around(mentions: Mention[], from: Mention, direction: Direction) {
  const inOrder = direction === 1 ? mentions : mentions.toReversed();
  const isBeyond = (mention: Mention) =>
    direction * compareMentions(mention, { ...from, className: mention.className }) > 0;
  return {
    ahead: inOrder.filter(isBeyond),
    behind: inOrder.filter((mention) => !isBeyond(mention)),
  };
}

/** The mention in focus, or else a stand-in that sorts just before whatever starts at the cursor. */
function startingPoint({ focus }: Desk, view: View): Mention {
  const [{ start }] = focus.spans(view.editor);
  return (
    mentionInFocus(focus, view) ?? {
      spans: [{ start: start - 0.5, end: start }],
      status: 'NOT_SURE',
      meanings: [],
    }
  );
}

/**
 * After a decision in annotation mode, selects the next open term. It stays in the text, since the
 * terms that the machine has missed are yet to be marked.
 */
export function moveOn({ focus, mode }: Desk, { editor, text, mention }: Target): void {
  if (!mode.isOn || editor !== vscode.window.activeTextEditor) {
    return;
  }
  const { ahead, behind } = around(text.mentions, mention, 1);
  const next = ahead.find(isOpen) ?? behind.find(isOpen);
  focus.select(editor, text, (next ?? mention).spans);
  if (!next) {
    say('No open terms are left in this text. Mark what is missing, or press N for the next text.');
  }
}

/** Every mention of the text in turn, which is how nested and decided ones are reached. */
export function goToMention(desk: Desk, view: View, direction: Direction): void {
  const { ahead, behind } = around(view.text.mentions, startingPoint(desk, view), direction);
  const next = ahead.at(0) ?? behind.at(0);
  if (next) {
    desk.focus.select(view.editor, view.text, next.spans);
  } else {
    say('This text has no mentions.');
  }
}

/** Selects the open term at the cursor, or else the next. */
export function goToFirstOpen(desk: Desk, view: View): void {
  const current = mentionInFocus(desk.focus, view);
  if (current && isOpen(current)) {
    desk.focus.select(view.editor, view.text, current.spans);
  } else if (view.text.mentions.some(isOpen)) {
    moveOn(desk, { ...view, mention: startingPoint(desk, view) });
  } else {
    say('This text has no open terms. Press N for the next text.');
  }
}

/** Through the rest of this text, then the other texts in the order of their paths, and round again. */
export async function goToOpen(desk: Desk, view: View, direction: Direction): Promise<void> {
  const { editor, text } = view;
  const { ahead, behind } = around(text.mentions, startingPoint(desk, view), direction);
  const inThisText = ahead.find(isOpen);
  const path = inThisText ? undefined : await nextTextWithOpenTerms(desk, view, direction);
  if (path !== undefined) {
    await vscode.window.showTextDocument(vscode.Uri.file(path), { viewColumn: editor.viewColumn });
    const other = await viewOf(desk);
    const first = other?.text.mentions.filter(isOpen).at(direction === 1 ? 0 : -1);
    if (other && first) {
      desk.focus.select(other.editor, other.text, first.spans);
    }
    return;
  }
  const next = inThisText ?? behind.find(isOpen);
  if (next) {
    desk.focus.select(editor, text, next.spans);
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
    if (mentions.some(isOpen)) {
      return file.textPath;
    }
  }
  return undefined;
}

/** Enough of a file to tell a corpus, such as a PubTator .txt, from a text to annotate. */
const HEAD_LENGTH = 16_000;

/** Texts with their mentions, open or not. One that cannot be read says so when it is opened. */
export async function* readTexts(
  { texts }: Desk,
  project: Project,
  paths: string[],
): AsyncGenerator<{ file: AnnotationFile; mentions: Mention[] }> {
  for (const path of paths) {
    const file = await texts.fileAt(path).catch(() => undefined);
    if (file && !detectFormat(file.currentText.slice(0, HEAD_LENGTH))) {
      yield { file, mentions: texts.at(path)?.mentions ?? project.mentionsOf(file) };
    }
  }
}
