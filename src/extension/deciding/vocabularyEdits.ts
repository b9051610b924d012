import type { Override } from '../../kb/curation/curation';
import { isDecided, linkedIds, linkTo } from '../../model/mention';
import { collapseSpace } from '../../text/strings';
import { authorIn } from '../author';
import { pickConcept } from '../conceptPicker';
import { moveOn } from './navigate';
import { say } from './statusBar';
import { decide, following, recordsOf } from './store';
import { quoted, wordsOfTarget, type Desk, type Target } from './target';

// Corrections of the vocabulary, made from a mention.

export async function neverSuggest(desk: Desk, target: Target): Promise<void> {
  const { project, file } = target.text;
  const subject = quoted(target);
  const text = collapseSpace(wordsOfTarget(target));
  // Not "drop": a person who marks these words should still be offered their concepts.
  const overrides: Override[] = [{ action: 'linkOnly', text, author: await authorIn(project) }];
  if (target.mention.provenance?.matcher === 'pattern') {
    say(`${subject} is found by a pattern in referent.json. Change that, or reject it here.`);
    return;
  }
  const removed = isDecided(target.mention) ? [] : recordsOf(file, target.mention);
  const changes = removed.length > 0 ? [{ file, change: { removed, added: [] } }] : [];
  await desk.history.perform({
    label: `never suggesting ${subject}`,
    changes,
    curation: { project, overrides },
  });
  await moveOn(desk, target);
  say(`${subject} is no longer suggested.`);
}

/** Makes the words a label of the mention's reviewed concept, or of one that the user chooses. */
export async function addSynonym(desk: Desk, target: Target): Promise<void> {
  const { project } = target.text;
  const subject = quoted(target);
  const text = collapseSpace(wordsOfTarget(target));
  const chosen = await following(target, () => conceptFor(desk, target, text));
  const concept = chosen?.answer;
  if (chosen && concept) {
    const overrides: Override[] = [
      { action: 'add', text, ids: [concept.id], author: await authorIn(project) },
    ];
    const className = target.mention.status === 'REVIEWED' ? undefined : concept.className;
    await decide(
      desk,
      chosen,
      { status: 'REVIEWED', link: linkTo(concept.id), className },
      overrides,
    );
    say(`${subject} is now a synonym of ${concept.name}.`);
  }
}

async function conceptFor({ keys }: Desk, target: Target, value: string) {
  const { vocabulary } = target.text.project;
  const ids = target.mention.status === 'REVIEWED' ? linkedIds(target.mention) : [];
  const linked = ids.length === 1 ? vocabulary?.knowledgeBase.find(ids[0]) : undefined;
  if (linked || !vocabulary) {
    return linked;
  }
  const title = `Add ${quoted(target)} as a synonym of…`;
  const row = await keys.answerTo(pickConcept(vocabulary, { title, value }));
  return row?.concept;
}
