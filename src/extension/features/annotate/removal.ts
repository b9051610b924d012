import * as vscode from 'vscode';
import { hasTrace } from '../../../agreement/adjudicationRecords';
import { patternFault, searchAnywhere } from '../../../match/patterns';
import type { Mention } from '../../../model/mention';
import { isProtected, mentionsIn, mergeSuggestions, withVerdict } from '../../../model/operations';
import type { AnnotatedFile } from '../../../annotations/annotatedFile';
import type { Span } from '../../../text/span';
import { counted } from '../../../util/strings';
import { authorIn } from '../../state/author';
import { inform } from '../../ui/messages';
import { recordsOf } from '../../../annotations/deciding';
import { decide } from './decisions';
import { quotedWords, type CommandContext, type Target, type View } from './target';
import { suggestionsFor } from './otherTexts';
import { showStatus } from './statusMessage';

// Commands that remove stored mentions, and the one that stores suggestions.

/** Adjudicating again would bring back a mention of a merged gold, unless it stays as a rejection. */
function wouldBeMergedAgain(mention: Mention): boolean {
  return hasTrace(mention) && mention.status !== 'REJECTED';
}

/**
 * Removes a stored mention. A suggestion or a merged mention would come back, so it is rejected.
 */
export async function remove(context: CommandContext, target: Target): Promise<void> {
  const { file } = target.text;
  const removed = recordsOf(file, target.mention);
  if (removed.length === 0 || wouldBeMergedAgain(target.mention)) {
    await decide(context, target, { status: 'REJECTED' });
    return;
  }
  const files = [{ file, removed, added: [] }];
  await context.store.apply({ label: `the removal of ${quotedWords(target)}`, files });
}

function placed(file: AnnotatedFile) {
  return file.stored.flatMap((tracked) => {
    const { mention } = tracked;
    return mention ? [{ ...mention, tracked }] : [];
  });
}

/** Removes the stored mentions that overlap the ranges. Asks first if any is a person's. */
export async function removeIn(
  context: CommandContext,
  { text: { file, project } }: View,
  ranges: Span[],
): Promise<void> {
  let mentions = mentionsIn(placed(file), ranges);
  const decisions = mentions.filter(isProtected).length;
  if (decisions > 0) {
    const all = {
      label: `Remove all ${counted(mentions.length, 'annotation')}`,
      description: `with ${counted(decisions, 'decision')}`,
    };
    const spare = {
      label: 'Keep the decisions',
      description: `remove ${counted(mentions.length - decisions, 'stored suggestion')}`,
    };
    const answer = await context.keys.answerTo(
      vscode.window.showQuickPick([spare, all], { title: 'Remove Annotations' }),
    );
    if (!answer) {
      return;
    }
    mentions = mentions.filter((mention) => answer === all || !isProtected(mention));
  }
  const what = counted(mentions.length, 'annotation');
  if (mentions.length > 0) {
    const author = await authorIn(project);
    const removed = mentions.map(({ tracked }) => tracked);
    const added = removed.flatMap(({ mention }) =>
      mention && hasTrace(mention)
        ? file.track(withVerdict(mention, { status: 'REJECTED' }, author))
        : [],
    );
    await context.store.apply({
      label: `the removal of ${what}`,
      files: [{ file, removed, added }],
    });
  }
  showStatus(`Removed ${what}.`);
}

export async function removeMatching(context: CommandContext, view: View): Promise<void> {
  const question = vscode.window.showInputBox({
    title: 'Remove Annotations Matching a Pattern',
    prompt: 'A regular expression. Every annotation that a match reaches into is removed.',
    validateInput: (value) => (value === '' ? 'Type a pattern.' : patternFault(value)),
  });
  const pattern = await context.keys.answerTo(question);
  if (pattern) {
    await removeIn(context, view, searchAnywhere(pattern, view.text.file.currentText));
  }
}

/** Writes the suggestions into the sidecar for other tools to read, in place of older ones. */
export async function storeSuggestions(
  context: CommandContext,
  { text: { file, project } }: View,
): Promise<void> {
  const suggestions = await suggestionsFor(file, project);
  const stored = placed(file);
  const merged = mergeSuggestions(stored, suggestions, project.matching);
  const gone = new Set(merged.removed);
  const change = {
    file,
    removed: stored.filter((mention) => gone.has(mention)).map(({ tracked }) => tracked),
    added: merged.added.map((mention) => file.track(mention)),
  };
  const what = counted(change.added.length, 'suggestion');
  await context.store.apply({ label: `storing ${what}`, files: [change] });
  inform(`Stored ${what}. Decisions were left as they are.`);
}
