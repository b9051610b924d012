// Marks a text as finished, or takes that back.
import { basename } from 'node:path';
import type { FileChange } from '../../../annotations/annotatedFile';
import { changeFor, joined, recordsOf, suggestedVerdict } from '../../../annotations/deciding';
import { isDecided, type Mention } from '../../../model/mention';
import type { Verdict } from '../../../model/operations';
import { counted } from '../../../util/strings';
import { authorIn } from '../../state/author';
import { KeyPick, type KeyRow } from '../../ui/keyPick';
import { inform } from '../../ui/messages';
import { schemeOf } from './labelling';
import { goToText, nextUnfinishedText } from './navigate';
import { showStatus } from './statusMessage';
import { wordsOfTarget, type CommandContext, type View } from './target';

type Answer = 'review' | 'accept' | 'reject';

/** A second press this soon is a slip or a held key, and would finish a text that is still unread. */
const REPEAT_MS = 400;
const MAX_QUOTED = 8;

let lastEnded = -Infinity;

export async function markDone(context: CommandContext, view: View): Promise<void> {
  try {
    if (performance.now() - lastEnded > REPEAT_MS && (await finish(context, view))) {
      await moveToNextText(context, view);
    }
  } finally {
    lastEnded = performance.now();
  }
}

/** Takes back everyone's marks, since the text counts as finished while it has any. */
export async function reopen({ store }: CommandContext, { text: { file } }: View): Promise<void> {
  const name = basename(file.textPath);
  const done = { removed: file.doneMarks, added: [] };
  const message = file.isDone ? `Reopened ${name}.` : `${name} is not marked as done.`;
  await store.apply({
    label: `reopening ${name}`,
    files: [{ file, removed: [], added: [], done }],
  });
  showStatus(message);
}

/** Returns whether the text is finished now. Its open terms are decided in the same step of undo. */
async function finish(context: CommandContext, view: View): Promise<boolean> {
  const { file, project } = view.text;
  const author = await authorIn(project);
  if (file.finishedBy.includes(author ?? '')) {
    return true;
  }
  const { version } = file;
  const open = file.shown.filter((mention) => !isDecided(mention));
  const answer = open.length > 0 ? await context.keys.answerTo(ask(view, open)) : 'accept';
  if (answer === undefined) {
    return false;
  }
  const verdicts = verdictsOn(view, open, answer);
  if (file.version !== version) {
    inform('The text was changed in the meantime, so it is not marked as done.');
    return false;
  }
  const left = open.filter((mention) => !verdicts.has(mention));
  const parts = [...verdicts]
    .filter(([mention]) => !recordsOf(file, mention).some(({ data }) => isDecided(data)))
    .map(([mention, verdict]) => changeFor(file, mention, verdict, author));
  const change: FileChange = {
    ...joined(file, parts),
    done: left.length === 0 ? file.finishing(author) : undefined,
  };
  const label = change.done
    ? `finishing ${basename(file.textPath)}`
    : `accepting ${counted(parts.length, 'suggestion')}`;
  await context.store.apply({ label, files: [change] });
  if (left.length > 0) {
    context.focus.select(view.editor, view.text, left[0].spans);
    showStatus(`Decide ${counted(left.length, 'open term')}, then mark the text as done again.`);
  }
  return left.length === 0;
}

function verdictsOn(view: View, open: Mention[], answer: Answer) {
  const verdicts = new Map<Mention, Verdict>();
  for (const mention of answer === 'review' ? [] : open) {
    const verdict: Verdict | undefined =
      answer === 'reject' ? { status: 'REJECTED' } : suggestedVerdict(mention, schemeOf(view));
    if (verdict) {
      verdicts.set(mention, verdict);
    }
  }
  return verdicts;
}

async function ask(view: View, open: Mention[]): Promise<Answer | undefined> {
  const acceptable = open.filter((mention) => suggestedVerdict(mention, schemeOf(view))).length;
  const rest = open.length - acceptable;
  const rows: KeyRow<Answer>[] = [{ key: 'n', label: 'Go to the first', value: 'review' }];
  if (acceptable > 0) {
    const label = rest === 0 ? 'Accept all, and finish' : `Accept the ${acceptable} with a meaning`;
    const description = rest === 0 ? undefined : `${rest} will stay open`;
    rows.push({ key: 'a', label, description, value: 'accept' });
  }
  rows.push({ key: 'r', label: 'Reject all, and finish', value: 'reject' });
  const words = [...new Set(open.map((mention) => wordsOfTarget({ ...view, mention })))];
  const quoted = words.slice(0, MAX_QUOTED).join(', ') + (words.length > MAX_QUOTED ? ', …' : '');
  const pick = new KeyPick<Answer>();
  try {
    return await pick.ask(
      `${counted(open.length, 'term is', 'terms are')} still open`,
      quoted,
      rows,
    );
  } finally {
    pick.dispose();
  }
}

async function moveToNextText(context: CommandContext, view: View): Promise<void> {
  const { file, document } = view.text;
  const name = basename(file.textPath);
  const next = await nextUnfinishedText(context, view, 1);
  if (next !== undefined) {
    await goToText(context, view, next, 1);
    context.keys.dropWaiting('Keys pressed before the next text had opened were ignored.');
  }
  if (document.isDirty) {
    inform(`${name} counts as done once you have saved it.`);
  } else if (next === undefined) {
    inform(`${name} is done, and no text is left to do.`);
  } else {
    showStatus(`Marked ${name} as done.`);
  }
}
