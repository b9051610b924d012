import * as vscode from 'vscode';
import { listedOffers } from '../../../annotations/offers';
import type { Concept } from '../../../kb/concept';
import type { Override } from '../../../kb/curation/curation';
import { newConceptId } from '../../../kb/curation/newConcepts';
import { searchConcepts } from '../../../kb/search';
import type { Choice } from '../../../link/choices';
import { linkedIds, linkTo } from '../../../model/mention';
import type { Verdict } from '../../../model/operations';
import type { Vocabulary } from '../../../workspace/vocabulary/vocabulary';
import { collapseSpace } from '../../../util/strings';
import { keyOf, wordsOf } from '../../../text/words';
import { authorIn } from '../../state/author';
import { conceptRow, pickConcept, type ConceptRow } from '../../ui/conceptPicker';
import { inertLabel, inform } from '../../ui/messages';
import type { Choosable, SearchableServices } from '../../ui/serviceSearch';
import { nameOfLink, remarkOn, verdictFor } from './choices';
import { editNote } from './details';
import { inContext } from '../../ui/inContext';
import { chooseClass, schemeOf } from './labelling';
import { pickNilCluster } from './nilClusters';
import { decide, askAndTrack, type Additions } from './decisions';
import {
  quotedWords,
  wordsOfTarget,
  type CommandContext,
  type Subject,
  type Target,
} from './target';

/** A shorter list of candidates is filled up with concepts that have similar labels. */
const MIN_ROWS = 5;

type Answer = { verdict: Verdict } & Additions;

interface OtherRow<Value = Answer> extends vscode.QuickPickItem {
  choose?: () => Value | undefined | Promise<Value | undefined>;
}

export async function chooseMeaning(context: CommandContext, target: Target): Promise<void> {
  if (schemeOf(target)?.classesOnly) {
    return chooseClass(context, target);
  }
  const note = { label: '$(note) Note…', description: inertLabel(target.mention.note ?? '') };
  const chosen = await askAndTrack(target, () =>
    askMeaning(context, target, [{ ...note, choose: () => 'note' as const }]),
  );
  if (chosen?.answer === 'note') {
    await editNote(context, chosen);
  } else if (chosen?.answer) {
    await decide(context, chosen, chosen.answer.verdict, chosen.answer);
  }
}

/** Lists the choices for a mention, and searches the knowledge base. `furtherRows` come last. */
export async function askMeaning<Further = never>(
  context: CommandContext,
  subject: Subject,
  furtherRows: OtherRow<Further>[] = [],
): Promise<Answer | Further | undefined> {
  const { vocabulary } = subject.text.project;
  if (!vocabulary) {
    inform('The knowledge base is not loaded. The Problems view says why.');
    return undefined;
  }
  const choices = await context.choices.of(subject);
  return context.keys.answerTo(ask(context, subject, { choices, furtherRows, vocabulary }));
}

async function ask<Further>(
  context: CommandContext,
  target: Subject,
  {
    choices,
    furtherRows,
    vocabulary,
  }: { choices: Choice[]; furtherRows: OtherRow<Further>[]; vocabulary: Vocabulary },
): Promise<Answer | Further | undefined> {
  const title = `Meaning of ${quotedWords(target)}`;
  const words = collapseSpace(wordsOfTarget(target));
  const { services } = target.text.project;
  const initialRows = rankedRows(target, choices, vocabulary);
  const extraRows: OtherRow<Answer | Further>[] = [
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
    ...furtherRows,
  ];
  const row = await pickConcept(vocabulary, {
    title: inContext(target.text.file.currentText, target.mention.spans),
    initialRows: [...compositeRows(target, choices, vocabulary), ...initialRows],
    extraRows,
    services,
    words,
    canAdd: true,
  });
  if (row && 'concept' in row && row.isAdded) {
    return pickSeveral(vocabulary, { title, services }, initialRows, row);
  }
  return row && 'concept' in row ? linkedTo([row]) : row?.choose?.();
}

/** A row for each choice with several concepts, such as those of "breast and ovarian cancer". */
function compositeRows(
  { mention }: Subject,
  choices: Choice[],
  { knowledgeBase }: Vocabulary,
): OtherRow[] {
  return listedOffers(mention, choices).composites.map((choice) => ({
    label: inertLabel(nameOfLink(choice.link, knowledgeBase)),
    description: inertLabel(`several concepts · ${linkedIds(choice).join(' + ')}`),
    choose: () => ({ verdict: verdictFor(choice) }),
  }));
}

/** The current link, then the other choices, then similar concepts. */
function rankedRows(target: Subject, choices: Choice[], vocabulary: Vocabulary): ConceptRow[] {
  const { knowledgeBase } = vocabulary;
  const { mention } = target;
  const rows = new Map<string, ConceptRow>();
  const add = (concept: Concept | undefined, remark: string) => {
    // The search index still lists a concept that was removed a moment ago.
    if (concept && !rows.has(concept.id) && knowledgeBase.get(concept.id)) {
      rows.set(concept.id, conceptRow(knowledgeBase, concept, remark));
    }
  };
  for (const { id, offer } of listedOffers(mention, choices).concepts) {
    const isChosen = mention.status === 'REVIEWED' && linkedIds(mention).includes(id);
    add(knowledgeBase.find(id), isChosen ? 'chosen' : offer ? remarkOn(offer) : 'suggested');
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

function nil(cluster?: string): Answer {
  return { verdict: { status: 'REVIEWED', link: { kind: 'nil', cluster } } };
}

function linkedTo(concepts: Choosable[]): Answer {
  const link = linkTo(...concepts.map(({ concept }) => concept.id));
  const { className } = concepts[0].concept;
  return { verdict: { status: 'REVIEWED', link, className }, concepts };
}

/**
 * Asks for one concept after another. Choosing one again takes it out. If Alt+A has added the
 * `first`, Enter adds the last.
 */
async function pickSeveral(
  vocabulary: Vocabulary,
  { title, services }: { title: string; services: SearchableServices },
  candidates: ConceptRow[],
  first?: Choosable,
): Promise<Answer | undefined> {
  const chosen = new Map<string, Choosable>(first && [[first.concept.id, first]]);
  for (;;) {
    const names = [...chosen.values()].map(({ concept }) => concept.name).join(' + ');
    const done = { label: '$(check) Done', description: inertLabel(names) };
    const rows = candidates.filter(({ concept }) => !chosen.has(concept.id));
    const row = await pickConcept(vocabulary, {
      title: chosen.size === 0 ? `${title}: first concept` : `${title}: ${names} + …`,
      initialRows: chosen.size === 0 ? rows : [done, ...rows],
      services,
      canAdd: true,
    });
    if (!row || !('concept' in row)) {
      return row && linkedTo([...chosen.values()]);
    }
    if (!chosen.delete(row.concept.id)) {
      chosen.set(row.concept.id, row);
      if (first && !row.isAdded) {
        return linkedTo([...chosen.values()]);
      }
    }
  }
}

async function createConcept(
  { text: { project }, mention }: Subject,
  words: string,
): Promise<Answer | undefined> {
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
