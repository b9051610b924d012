import * as vscode from 'vscode';
import { resized } from '../../../annotations/deciding';
import { grow, shrink, type Side } from '../../../text/resize';
import { inertLabel } from '../../ui/messages';
import { chooseClass, schemeOf, setClass } from './labelling';
import { pickName } from './pickName';
import { amend, askAndTrack } from './decisions';
import { quotedWords, type CommandContext, type Target } from './target';
import { showStatus } from './statusMessage';

// Changes to a mention other than its meaning.

export async function editNote(context: CommandContext, target: Target): Promise<void> {
  const title = inertLabel(`Note on ${quotedWords(target)}`);
  const value = target.mention.note;
  const prompt = 'Leave it empty for no note.';
  const asked = await askAndTrack(target, () =>
    context.keys.answerTo(vscode.window.showInputBox({ title, value, prompt })),
  );
  if (asked?.answer !== undefined && asked.answer !== (value ?? '')) {
    await amend(context, asked, `the note on ${quotedWords(asked)}`, {
      note: asked.answer.trim() || undefined,
    });
  }
}

export async function changeClass(context: CommandContext, target: Target): Promise<void> {
  if (schemeOf(target)?.classes.length) {
    return chooseClass(context, target);
  }
  const { project, file } = target.text;
  const classes = [
    ...(project.config?.vocabulary.knowledgeBases.map((source) => source.class) ?? []),
    ...file.shown.map(({ className }) => className),
    ...usedClasses,
  ];
  const known = [...new Set(classes)]
    .filter((name) => name !== undefined)
    .sort()
    .map((name) => ({ name }));
  const title = `Class of ${quotedWords(target)}`;
  const asked = await askAndTrack(target, () =>
    context.keys.answerTo(pickName({ title, kind: 'class', known, none: 'No class' })),
  );
  if (asked?.answer !== undefined) {
    const className = asked.answer || undefined;
    usedClasses.add(className);
    await setClass(context, asked, className);
  }
}

/** The classes chosen in this window, so that a class typed in one text is offered in the next. */
const usedClasses = new Set<string | undefined>();

export async function resize(
  context: CommandContext,
  target: Target,
  how: 'grow' | 'shrink',
  side: Side,
): Promise<void> {
  const { editor, text, mention } = target;
  const spans = { grow, shrink }[how](text.file.currentText, mention.spans, side);
  if (!spans) {
    showStatus(
      how === 'grow'
        ? 'There is no further word on that side.'
        : 'A mention needs one word. D removes it.',
    );
    return;
  }
  if (text.file.storedAt(spans).length > 0) {
    showStatus('Those words are annotated already.');
    return;
  }
  const { version } = text.document;
  const fields = resized(text.file, mention, await text.readMarked(spans));
  if (text.document.version === version) {
    await amend(context, target, `the span of ${quotedWords(target)}`, fields);
    context.focus.select(editor, text, spans);
  }
}
