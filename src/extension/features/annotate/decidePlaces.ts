// One decision on many places of a word, after the user has seen them in a list.
import { basename } from 'node:path';
import * as vscode from 'vscode';
import {
  changesFor,
  differsFrom,
  standsIn,
  stillOpen,
  type Place,
} from '../../../annotations/likeMentions';
import type { Change } from '../../../annotations/store';
import type { Verdict } from '../../../model/operations';
import { groupBy, sum } from '../../../util/collections';
import { inSlices, mapInSteps, type Steps } from '../../../util/slices';
import { counted, partOf, shorten } from '../../../util/strings';
import { authorIn } from '../../state/author';
import type { Project } from '../../state/project';
import { partsInContext } from '../../ui/inContext';
import { inertLabel } from '../../ui/messages';
import { STATUS_NAMES } from '../../ui/statusNames';
import { askMeaning } from './chooseMeaning';
import { nameOfLink, verdictFor } from './choices';
import { effectOf, keepingChosenClass, type Additions } from './decisions';
import { askClass, schemeOf } from './labelling';
import type { Action, Button } from './placeList';
import { showStatus } from './statusMessage';
import type { CommandContext, Subject } from './target';
import { blocking } from './vocabularyEdits';

const KEYS = 'Enter accept · R reject · C choose · ↓ Space untick';
/** With so many characters on each side, a row leaves room for the name of its text. */
const ROW_CONTEXT = 32;

export interface PlacesQuestion {
  project: Project;
  words: string;
  places: Place[];
  /** Those that are ticked at first. */
  ticked: Place[];
  /** How many places the word has, if the list cannot show them all. */
  total?: number;
  /** What Enter stores. */
  verdict?: Verdict;
  /** The place whose choices the number keys take. */
  typical: Place;
  /** Whether there are other words to move to. */
  isOneOfMany?: boolean;
}

const MOVES = ['next', 'previous', 'pickWord', 'undo'] as const;
export type Move = (typeof MOVES)[number];

export interface Decided {
  step: Change;
  /** The places that are still to be decided. */
  rest: Place[];
  summary: string;
}

interface Row extends vscode.QuickPickItem {
  place?: Place;
}

/** Asks until the user decides or moves to another word. Returns undefined if they close the list. */
export async function decidePlaces(
  context: CommandContext,
  question: PlacesQuestion,
): Promise<Decided | Move | undefined> {
  const { project, typical } = question;
  const subject = {
    text: { file: typical.file, project },
    mention: typical.mention,
    isInList: true,
  };
  const first = question.verdict ? undefined : (await context.choices.of(subject)).at(0);
  const verdict = question.verdict ?? (first && verdictFor(first));
  let shown = { ...question, verdict };
  for (;;) {
    const answer = await ask(context, shown, subject, question.places.length);
    if (!answer) {
      return undefined;
    }
    const { action, ticked } = answer;
    const move = MOVES.find((one) => one === action);
    shown = { ...shown, ticked };
    if (move && question.isOneOfMany) {
      return move;
    } else if (action === 'filter') {
      shown = { ...shown, ...(await filtered(context, question)) };
    } else if (action === 'neverSuggest') {
      return neverSuggest(context, question);
    } else if (ticked.length === 0) {
      showStatus('Tick the places to decide first.');
    } else if (!move) {
      const meaning = await meaningOf(context, action, subject, verdict);
      if (meaning) {
        return store(context, question, ticked, meaning);
      }
    }
  }
}

async function ask(context: CommandContext, shown: PlacesQuestion, subject: Subject, all: number) {
  const { places, isOneOfMany } = shown;
  const rows = await inSlices(rowsOf(shown));
  const ticked = new Set(shown.ticked);
  const moves: Button[] = isOneOfMany ? ['pickWord', 'undo', 'next'] : [];
  context.candidates.showFor(subject, places[0]);
  const answer = await context.keys.answerTo(
    context.placeList.ask({
      title: inertLabel(titleOf(shown, shown.total ?? all)),
      placeholder: isOneOfMany ? `${KEYS} · N skip` : KEYS,
      rows,
      ticked: rows.filter(({ place }) => place && ticked.has(place)),
      buttons: ['reject', 'chooseMeaning', 'filter', ...moves],
      onActive: ({ place }) => context.candidates.showFor(subject, place),
    }),
  );
  return answer && { ...answer, ticked: answer.ticked.flatMap(({ place }) => place ?? []) };
}

function titleOf({ project, words, places, verdict }: PlacesQuestion, total: number): string {
  const texts = counted(new Set(places.map(({ file }) => file)).size, 'text');
  const count =
    total > places.length ? `${partOf(places.length, total)} places` : counted(total, 'place');
  const meaning = verdict ? ` as ${describe(verdict, project)}` : '';
  return `“${shorten(words)}”${meaning} · ${count} in ${texts}`;
}

function describe(verdict: Verdict, { vocabulary }: Project): string {
  if (verdict.status !== 'REVIEWED') {
    return STATUS_NAMES[verdict.status].name.toLowerCase();
  }
  return verdict.link
    ? nameOfLink(verdict.link, vocabulary?.knowledgeBase, { withIds: true })
    : verdict.className;
}

/** A place that starts unticked names the linker's own suggestion for it. */
function* rowsOf({ project, places, typical }: PlacesQuestion): Steps<Row[]> {
  const nameOf = ({ mention: { link, className } }: Place) =>
    link ? nameOfLink(link, project.vocabulary?.knowledgeBase) : className;
  const rows = yield* mapInSteps(places, (place, index): Row[] => {
    const { file, mention } = place;
    const row = {
      label: inertLabel(partsInContext(file.currentText, mention.spans, ROW_CONTEXT)),
      description: differsFrom(typical, place) ? inertLabel(`→ ${nameOf(place)}`) : undefined,
      place,
    };
    return file === places[index - 1]?.file ? [row] : [separatorFor(file.textPath), row];
  });
  return rows.flat();
}

function separatorFor(path: string): Row {
  const label = inertLabel(basename(path));
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

/** Asks for some text, and returns the places that have it around them. */
async function filtered(context: CommandContext, { places }: PlacesQuestion) {
  const matching = (typed: string) => places.filter((place) => standsIn(place, typed));
  context.placeList.close();
  const typed = await vscode.window.showInputBox({
    title: 'Filter by Context',
    prompt: 'A phrase with the word in it, or other words near it. Leave it empty for all places.',
    validateInput: (value) => (matching(value).length > 0 ? undefined : 'No place has this text.'),
  });
  return typed === undefined ? {} : { places: matching(typed), ticked: matching(typed) };
}

async function meaningOf(
  context: CommandContext,
  action: Action,
  subject: Subject,
  proposed: Verdict | undefined,
): Promise<({ verdict: Verdict } & Additions) | undefined> {
  const scheme = schemeOf(subject);
  if (scheme?.classesOnly && typeof action === 'object') {
    return asClass(scheme.classes.find(({ key }) => key === String(action.candidate))?.name);
  }
  if (typeof action === 'object') {
    const choice = (await context.choices.of(subject)).at(action.candidate - 1);
    if (!choice) {
      showStatus(`There is no candidate ${action.candidate}.`);
    }
    return choice && { verdict: verdictFor(choice) };
  }
  const verdicts: Partial<Record<typeof action, Verdict>> = {
    accept: proposed,
    reject: { status: 'REJECTED' },
    notSure: { status: 'NOT_SURE' },
    markNil: scheme?.classesOnly ? undefined : { status: 'REVIEWED', link: { kind: 'nil' } },
  };
  const verdict = verdicts[action];
  if (verdict) {
    return { verdict };
  }
  context.placeList.close();
  return scheme?.classesOnly
    ? asClass((await askClass(context, subject))?.className)
    : askMeaning(context, subject);
}

function asClass(className: string | undefined): { verdict: Verdict } | undefined {
  return className === undefined ? undefined : { verdict: { status: 'REVIEWED', className } };
}

async function store(
  context: CommandContext,
  { project, words, places }: PlacesQuestion,
  ticked: Place[],
  { verdict, ...additions }: { verdict: Verdict } & Additions,
): Promise<Decided> {
  const author = await authorIn(project);
  const open = await inSlices(
    mapInSteps([...groupBy(ticked, ({ file }) => file)], ([file, inFile]) => {
      const mentions = inFile.map(({ mention }) => mention);
      return stillOpen(file, words, mentions, project.matching);
    }),
  );
  const verdictAt = ({ file, mention }: Place) =>
    keepingChosenClass(verdict, { text: { file, project }, mention });
  const files = await inSlices(changesFor(open.flat(), verdictAt, author));
  const count = sum(files.map(({ added }) => added.length));
  const label = `${counted(count, 'decision')} on “${shorten(words)}”`;
  const step = { label, files, effect: effectOf(project, additions) };
  await context.store.apply(step);
  const changed = ticked.length - open.flat().length;
  const decided = new Set(ticked);
  return {
    step,
    rest: places.filter((place) => !decided.has(place)),
    summary:
      `Decided ${counted(count, 'mention')} in ${counted(files.length, 'text')}. ` +
      (changed > 0 ? `Left out ${changed} that changed meanwhile. ` : '') +
      'One undo takes all back.',
  };
}

async function neverSuggest(
  { store: annotations }: CommandContext,
  { project, words, places }: PlacesQuestion,
): Promise<Decided> {
  const step = await blocking(project, words, [...new Set(places.map(({ file }) => file))]);
  await annotations.apply(step);
  return { step, rest: [], summary: `“${shorten(words)}” is no longer suggested.` };
}

/** Runs work that shows the list of places, with typing blocked, and closes the list afterwards. */
export async function withPlaceList<Result>(
  { candidates, placeList, typing }: CommandContext,
  work: () => Promise<Result>,
): Promise<Result> {
  await candidates.reveal();
  const guard = typing.start('Keys pressed before the list had opened were ignored.');
  try {
    return await work();
  } finally {
    placeList.close();
    candidates.followCursor();
    guard.dispose();
  }
}
