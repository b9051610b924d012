import * as vscode from 'vscode';
import type { Concept } from '../../../kb/concept';
import type { Override } from '../../../kb/curation/curation';
import { newConceptId } from '../../../kb/curation/newConcepts';
import { searchConcepts } from '../../../kb/search';
import { partsOf, interpretWords } from '../../../link/candidates';
import { linkedIds, linkTo, type Meaning } from '../../../model/mention';
import type { Verdict } from '../../../model/operations';
import type { Vocabulary } from '../../../workspace/vocabulary/vocabulary';
import { collapseSpace } from '../../../util/strings';
import { keyOf, wordsOf } from '../../../text/words';
import { authorIn } from '../../state/author';
import { conceptRow, pickConcept, type ConceptRow } from '../../ui/conceptPicker';
import { inertLabel, inform } from '../../ui/messages';
import type { Choosable, SearchableServices } from '../../ui/serviceSearch';
import { editNote } from './details';
import { inContext } from '../../ui/inContext';
import { chooseClass, schemeOf } from './labelling';
import { pickNilCluster } from './nilClusters';
import { decide, askAndTrack, type Additions } from './decisions';
import {
  candidatesOf,
  quotedWords,
  wordsOfTarget,
  type CommandContext,
  type Target,
} from './target';

/** A shorter list of candidates is filled up with concepts that have similar labels. */
const MIN_ROWS = 5;

type Choice = ({ verdict: Verdict } & Additions) | 'note';

interface OtherRow extends vscode.QuickPickItem {
  choose?: () => Choice | undefined | Promise<Choice | undefined>;
}

export async function chooseMeaning(context: CommandContext, target: Target): Promise<void> {
  if (schemeOf(target)?.classesOnly) {
    return chooseClass(context, target);
  }
  const { vocabulary } = target.text.project;
  if (!vocabulary) {
    inform('The knowledge base is not loaded. The Problems view says why.');
    return;
  }
  const chosen = await askAndTrack(target, async () => {
    const candidates = await candidatesOf(target);
    return context.keys.answerTo(ask(context, target, candidates, vocabulary));
  });
  if (chosen?.answer === 'note') {
    await editNote(context, chosen);
  } else if (chosen?.answer) {
    await decide(context, chosen, chosen.answer.verdict, chosen.answer);
  }
}

async function ask(
  context: CommandContext,
  target: Target,
  candidates: Meaning[],
  vocabulary: Vocabulary,
): Promise<Choice | undefined> {
  const title = `Meaning of ${quotedWords(target)}`;
  const words = collapseSpace(wordsOfTarget(target));
  const { services } = target.text.project;
  const initialRows = rankedRows(target, candidates, vocabulary);
  const extraRows: OtherRow[] = [
    { label: '', kind: vscode.QuickPickItemKind.Separator },
    {
      label: '$(circle-large) NIL',
      description: 'a mention, but not in the knowledge base',
      choose: () => nil(),
    },
    {
      label: '$(circle-large) NIL in a cluster…',
      description: 'the same unknown thing as other mentions',
      choose: async () => {
        const cluster = await pickNilCluster(context, target.text.project, words);
        return cluster === undefined ? undefined : nil(cluster);
      },
    },
    {
      label: '$(list-unordered) Several concepts…',
      choose: () => pickSeveral(vocabulary, { title, services }, initialRows),
    },
    { label: '$(add) New concept…', choose: () => createConcept(target, words) },
    { label: '$(question) Not sure', choose: () => ({ verdict: { status: 'NOT_SURE' } }) },
    { label: '$(circle-slash) Not a mention', choose: () => ({ verdict: { status: 'REJECTED' } }) },
    {
      label: '$(note) Note…',
      description: inertLabel(target.mention.note ?? ''),
      choose: () => 'note',
    },
  ];
  const row = await pickConcept(vocabulary, {
    title: inContext(target.text.file.currentText, target.mention.spans),
    initialRows: [...compositeRows(target, vocabulary), ...initialRows],
    extraRows,
    services,
    words,
  });
  return row && 'concept' in row ? linkedTo([row]) : row?.choose?.();
}

/**
 * Offers all concepts of a phrase like "breast and ovarian cancer" as one row, unless the phrase
 * has a label or a decision.
 */
function compositeRows(target: Target, { knowledgeBase }: Vocabulary): OtherRow[] {
  const words = wordsOfTarget(target);
  if (target.mention.status === 'REVIEWED' || interpretWords(knowledgeBase, words)) {
    return [];
  }
  const concepts = partsOf(knowledgeBase, words).flatMap((id) => knowledgeBase.find(id) ?? []);
  const row = {
    label: inertLabel(concepts.map(({ id, name }) => name || id).join(' + ')),
    description: inertLabel(`several concepts · ${concepts.map(({ id }) => id).join(' + ')}`),
    choose: () => linkedTo(concepts.map((concept) => ({ concept }))),
  };
  return concepts.length > 0 ? [row] : [];
}

/** The current link, then the candidates with their probabilities, then similar concepts. */
function rankedRows(target: Target, candidates: Meaning[], vocabulary: Vocabulary): ConceptRow[] {
  const { knowledgeBase } = vocabulary;
  const { mention } = target;
  const rows = new Map<string, ConceptRow>();
  const add = (concept: Concept | undefined, remark: string) => {
    // The search index still lists a concept that was removed a moment ago.
    if (concept && !rows.has(concept.id) && knowledgeBase.get(concept.id)) {
      rows.set(concept.id, conceptRow(knowledgeBase, concept, remark));
    }
  };
  for (const id of linkedIds(mention)) {
    if (mention.status === 'REVIEWED' || !candidates.some((candidate) => candidate.id === id)) {
      add(knowledgeBase.find(id), mention.status === 'REVIEWED' ? 'chosen' : 'suggested');
    }
  }
  for (const { id, probability } of candidates) {
    add(knowledgeBase.find(id), `${Math.round(100 * probability)}%`);
  }
  // The head of a phrase is usually its last word, so words are dropped from the left.
  const words = wordsOfTarget(target);
  for (const { start } of wordsOf(words).slice(0, MIN_ROWS)) {
    for (const { concept } of rows.size < MIN_ROWS
      ? searchConcepts(vocabulary, words.slice(start), MIN_ROWS - rows.size)
      : []) {
      add(concept, 'similar');
    }
  }
  return [...rows.values()];
}

function nil(cluster?: string): Choice {
  return { verdict: { status: 'REVIEWED', link: { kind: 'nil', cluster } } };
}

function linkedTo(concepts: Choosable[]): Choice {
  const link = linkTo(...concepts.map(({ concept }) => concept.id));
  const { className } = concepts[0].concept;
  return { verdict: { status: 'REVIEWED', link, className }, concepts };
}

/** Asks for one concept after another. Choosing one again takes it out. */
async function pickSeveral(
  vocabulary: Vocabulary,
  { title, services }: { title: string; services: SearchableServices },
  candidates: ConceptRow[],
): Promise<Choice | undefined> {
  const chosen = new Map<string, Choosable>();
  for (;;) {
    const names = [...chosen.values()].map(({ concept }) => concept.name).join(' + ');
    const done = { label: '$(check) Done', description: inertLabel(names) };
    const rows = candidates.filter(({ concept }) => !chosen.has(concept.id));
    const row = await pickConcept(vocabulary, {
      title: chosen.size === 0 ? `${title}: first concept` : `${title}: ${names} + …`,
      initialRows: chosen.size === 0 ? rows : [done, ...rows],
      services,
    });
    if (!row || !('concept' in row)) {
      return row && linkedTo([...chosen.values()]);
    }
    if (!chosen.delete(row.concept.id)) {
      chosen.set(row.concept.id, row);
    }
  }
}

async function createConcept(
  { text: { project }, mention }: Target,
  words: string,
): Promise<Choice | undefined> {
  const typed = await vscode.window.showInputBox({
    title: 'New Concept',
    prompt: 'Its name. It is kept in referent.curations.jsonl, and suggested from now on.',
    value: words,
    validateInput: (value) =>
      keyOf(value) === '' ? 'A name needs a letter or a digit.' : undefined,
  });
  if (typed === undefined) {
    return undefined;
  }
  const name = collapseSpace(typed);
  const id = newConceptId(name);
  const author = await authorIn(project);
  const overrides: Override[] = [];
  if (!project.vocabulary?.knowledgeBase.get(id)) {
    overrides.push({ action: 'newConcept', id, name, class: mention.className, author });
  }
  if (keyOf(name) !== keyOf(words) && keyOf(words) !== '') {
    overrides.push({ action: 'add', text: words, ids: [id], author });
  }
  return { verdict: { status: 'REVIEWED', link: linkTo(id) }, overrides };
}
