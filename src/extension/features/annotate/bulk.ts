import * as vscode from 'vscode';
import { identicalMentions } from '../../../link/identicalMentions';
import { regionsOf } from '../../../link/regions';
import { markupOfFile } from '../../../model/document';
import { linkedIds, type Mention } from '../../../model/mention';
import { verdictOf, type Verdict } from '../../../model/operations';
import type { AnnotatedFile } from '../../../annotations/annotatedFile';
import type { StoredMention } from '../../../annotations/storedMention';
import { groupBy } from '../../../util/collections';
import { contains, countLeading, type Span } from '../../../text/span';
import { counted } from '../../../util/strings';
import { authorIn } from '../../state/author';
import { inertLabel } from '../../ui/messages';
import type { Project } from '../../state/project';
import { answerOf, createOrderedPick } from '../../ui/rankedPick';
import { STATUS_NAMES } from '../../ui/statusNames';
import { inContext } from '../../ui/inContext';
import { moveOn } from './navigate';
import { changeFor, recordsOf } from '../../../annotations/deciding';
import { askAndTrack } from './decisions';
import { quotedWords, wordsOfTarget, type CommandContext, type Target } from './target';
import { acceptance } from './verdicts';
import { readTexts } from './otherTexts';
import { showStatus } from './statusMessage';

interface Row extends vscode.QuickPickItem {
  file: AnnotatedFile;
  mention: Mention;
  /** Follows the words while the preview is open. */
  tracked: StoredMention;
}

/** Applies the target's decision, or else its suggestion, to the open mentions with the same words. */
export async function applyToIdentical(
  context: CommandContext,
  target: Target,
  reach: 'file' | 'workspace',
): Promise<void> {
  const answered = await askAndTrack(
    target,
    async () => verdictOf(target.mention) ?? acceptance(target),
  );
  if (answered?.answer) {
    await applyVerdict(context, answered, answered.answer, reach);
  } else if (answered) {
    showStatus(`Choose a meaning for ${quotedWords(answered)} first.`);
  }
}

async function applyVerdict(
  context: CommandContext,
  target: Target,
  verdict: Verdict,
  reach: 'file' | 'workspace',
): Promise<void> {
  const { project } = target.text;
  const subject = quotedWords(target);
  const rows = await findRows(context, target, verdict, reach);
  try {
    if (rows.length === 0) {
      showStatus(`There are no other open mentions of ${subject} in this ${reach}.`);
      return;
    }
    const title = `${subject} as ${describe(verdict, project)}`;
    const ticked = await context.keys.answerTo(preview(rows, title));
    const author = await authorIn(project);
    const changes = [...groupBy(ticked.flatMap(stillOpen), ({ file }) => file)].map(
      ([file, inFile]) => {
        const parts = inFile.map(({ mention }) => changeFor(file, mention, verdict, author));
        const removed = parts.flatMap((part) => part.removed);
        return { file, removed, added: parts.flatMap(({ added }) => added) };
      },
    );
    if (changes.length > 0) {
      const count = changes.reduce((sum, { added }) => sum + added.length, 0);
      await context.store.apply({
        label: `${counted(count, 'decision')} on ${subject}`,
        files: changes,
      });
      await moveOn(context, target);
      showStatus(
        `Decided ${counted(count, 'mention')} in ${counted(changes.length, 'text')}. One undo takes all back.`,
      );
    }
  } finally {
    rows.forEach(({ file, tracked }) => file.untrack(tracked));
  }
}

async function findRows(
  context: CommandContext,
  target: Target,
  verdict: Verdict,
  reach: 'file' | 'workspace',
): Promise<Row[]> {
  const { file: own, project } = target.text;
  const words = wordsOfTarget(target);
  // Only suggestions can be rejected. A link also applies to occurrences that the linker missed.
  const options = { unmarked: verdict.status !== 'REJECTED' };
  const rowsIn = (file: AnnotatedFile, all: readonly Mention[]) =>
    inProse(file, all, identicalMentions(words, file.currentText, all, options)).map((mention) =>
      rowOf(file, mention),
    );
  const rows = rowsIn(own, own.shown);
  if (reach === 'file') {
    return rows;
  }
  const progress = { title: 'Looking for like mentions', location: vscode.ProgressLocation.Window };
  return vscode.window.withProgress(progress, async () => {
    const others = (await project.textPaths()).filter((path) => path !== own.textPath);
    for await (const text of readTexts(context, project, others)) {
      rows.push(...rowsIn(text.file, text.mentions));
    }
    return rows;
  });
}

/**
 * Drops unmarked occurrences where the matcher does not look, such as Markdown's links and code.
 */
function inProse(file: AnnotatedFile, shown: readonly Mention[], identical: Mention[]): Mention[] {
  const markup = markupOfFile(file.textPath);
  if (!markup || identical.length === 0) {
    return identical;
  }
  const regions = regionsOf({ text: file.currentText, sections: [], markup });
  const isInRegion = (span: Span) => {
    const region = regions.at(countLeading(regions.length, (at) => regions[at].end < span.end));
    return region !== undefined && contains(region, span);
  };
  const marked = new Set(shown);
  return identical.filter((mention) => marked.has(mention) || mention.spans.every(isInRegion));
}

function rowOf(file: AnnotatedFile, mention: Mention): Row {
  const label = inertLabel(inContext(file.currentText, mention.spans));
  return { label, file, mention, tracked: file.track(mention) };
}

/** Words that have changed, or that someone has decided in the meantime, are left out. */
function stillOpen({ file, mention, tracked: { spans } }: Row) {
  const now = spans && { ...mention, spans };
  const isDecidedNow =
    now && recordsOf(file, now).some(({ record }) => verdictOf({ ...record.mention, spans: [] }));
  return now && !isDecidedNow ? [{ file, mention: now }] : [];
}

function describe(verdict: Verdict, { vocabulary }: Project): string {
  if (verdict.status !== 'REVIEWED') {
    return STATUS_NAMES[verdict.status].name.toLowerCase();
  }
  const concepts = linkedIds(verdict).map((id) =>
    `${vocabulary?.knowledgeBase.find(id)?.name ?? ''} ${id}`.trim(),
  );
  return verdict.link ? concepts.join(' + ') || 'NIL' : verdict.className;
}

/** Lists the mentions, all ticked, and returns those that still are when the user accepts. */
async function preview(rows: Row[], title: string): Promise<Row[]> {
  const picker = createOrderedPick<Row | vscode.QuickPickItem>();
  picker.title = inertLabel(title);
  picker.placeholder = 'Untick those that mean something else, then press Enter';
  picker.canSelectMany = true;
  picker.items = [...groupBy(rows, ({ file }) => file)].flatMap(([{ textPath }, inFile]) => [
    {
      label: inertLabel(vscode.workspace.asRelativePath(textPath)),
      kind: vscode.QuickPickItemKind.Separator,
    },
    ...inFile,
  ]);
  picker.selectedItems = rows;
  return (
    (await answerOf(picker, () => picker.selectedItems.filter((row) => 'tracked' in row))) ?? []
  );
}
