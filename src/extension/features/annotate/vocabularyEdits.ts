import type { Override } from '../../../kb/curation/curation';
import { blocksOn } from '../../../link/blocks';
import { isIdenticalTerm } from '../../../link/occurrences';
import { blocksAfter } from '../../../link/previewOverrides';
import { isDecided, linkedIds, linkTo } from '../../../model/mention';
import type { AnnotatedFile } from '../../../annotations/annotatedFile';
import type { StoredMention } from '../../../annotations/storedMention';
import { plainWords } from '../../../text/runningText';
import { inSlices, mapInSteps } from '../../../util/slices';
import { collapseSpace, shorten } from '../../../util/strings';
import { authorIn } from '../../state/author';
import { pickConcept } from '../../ui/conceptPicker';
import type { Project } from '../../state/project';
import { moveOn } from './navigate';
import { recordsOf } from '../../../annotations/deciding';
import { decide, askAndTrack } from './decisions';
import { quotedWords, wordsOfTarget, type CommandContext, type Target } from './target';
import { curating } from '../../state/curating';
import { showStatus } from './statusMessage';

// Corrections of the vocabulary, made from a mention.

export async function neverSuggest(context: CommandContext, target: Target): Promise<void> {
  const { project, file } = target.text;
  const subject = quotedWords(target);
  const text = collapseSpace(wordsOfTarget(target));
  const own = isDecided(target.mention) ? [] : recordsOf(file, target.mention);
  const step = await blocking(project, text, [file], own);
  if (step.files.length === 0 && isBlocked(text, project)) {
    showStatus(`${subject} is blocked already.`);
    return;
  }
  await context.store.apply(step);
  await moveOn(context, target);
  showStatus(`${subject} is no longer suggested.`);
}

/** The step that blocks some words, and removes their stored suggestions and `own` from some texts. */
export async function blocking(
  project: Project,
  text: string,
  texts: AnnotatedFile[],
  own: StoredMention[] = [],
) {
  // Not "drop": a person who marks these words should still be offered their concepts.
  const overrides: Override[] = [{ action: 'linkOnly', text, author: await authorIn(project) }];
  const changes = await inSlices(
    mapInSteps(texts, (file) => {
      const removed = [...new Set([...own, ...storedSuggestionsOf(text, file)])];
      return { file, removed, added: [] };
    }),
  );
  return {
    label: `never suggesting “${shorten(text)}”`,
    files: changes.filter(({ removed }) => removed.length > 0),
    effect: curating(project, overrides),
  };
}

/** Leaves out suggestions with an author, whose note, class or span a person has changed. */
function storedSuggestionsOf(words: string, file: AnnotatedFile): StoredMention[] {
  const suggestions = file
    .mentions()
    .filter((mention) => !isDecided(mention) && mention.provenance?.author === undefined)
    .filter(({ spans }) => isIdenticalTerm(plainWords(file.currentText, spans), words));
  const records = suggestions.flatMap((mention) => recordsOf(file, mention));
  return records.filter(({ data }) => !isDecided(data));
}

function isBlocked(words: string, { vocabulary, pending }: Project): boolean {
  const knowledgeBase = vocabulary?.knowledgeBase;
  const blocking = knowledgeBase && {
    knowledgeBase,
    blocks: blocksAfter(pending.all, knowledgeBase),
  };
  return blocking !== undefined && blocksOn(words, blocking).some(({ ids }) => !ids);
}

/** Makes the words a label of the mention's reviewed concept, or of one that the user chooses. */
export async function addSynonym(context: CommandContext, target: Target): Promise<void> {
  const { project } = target.text;
  const subject = quotedWords(target);
  const text = collapseSpace(wordsOfTarget(target));
  const chosen = await askAndTrack(target, () => conceptFor(context, target, text));
  if (chosen?.answer) {
    const { concept } = chosen.answer;
    const overrides: Override[] = [
      { action: 'add', text, ids: [concept.id], author: await authorIn(project) },
    ];
    const className = target.mention.status === 'REVIEWED' ? undefined : concept.className;
    await decide(
      context,
      chosen,
      { status: 'REVIEWED', link: linkTo(concept.id), className },
      { overrides, concepts: [chosen.answer] },
    );
    showStatus(`${subject} is now a synonym of ${concept.name}.`);
  }
}

async function conceptFor({ keys }: CommandContext, target: Target, value: string) {
  const { vocabulary, services } = target.text.project;
  const ids = target.mention.status === 'REVIEWED' ? linkedIds(target.mention) : [];
  const linked = ids.length === 1 ? vocabulary?.knowledgeBase.find(ids[0]) : undefined;
  if (linked || !vocabulary) {
    return linked && { concept: linked };
  }
  const title = `Add ${quotedWords(target)} as a synonym of…`;
  return keys.answerTo(pickConcept(vocabulary, { title, value, services }));
}
