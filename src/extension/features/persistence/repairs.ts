import * as vscode from 'vscode';
import type { AnnotatedFile, FileChange } from '../../../annotations/annotatedFile';
import type { AnchorProblem } from '../../../annotations/anchorProblems';
import { changedWords, isCopyOf, placesInPassage } from '../../../annotations/lostPlaces';
import type { StoredMention } from '../../../annotations/storedMention';
import { wordsOfAnchor } from '../../../text/anchor';
import { groupBy } from '../../../util/collections';
import { LineIndex } from '../../../text/offsets';
import { tidySpans } from '../../../text/resize';
import { quote, spansKey, type Span } from '../../../text/span';
import { collapseSpace, shorten } from '../../../util/strings';
import { keyOf } from '../../../text/words';
import { isSelectionOurs } from '../../state/focus';
import { inform } from '../../ui/messages';
import type { OpenText } from '../../state/openText';
import type { Services } from '../../state/services';
import { describeDecision, quotedWords } from '../../ui/describeDecisions';
import { isDecided } from '../../../model/mention';

const MAX_OCCURRENCES = 5;
const SHOWN_CONTEXT = 20;

export interface Place {
  file: AnnotatedFile;
  spans: Span[];
}

/** One way to resolve an anchor problem. */
export interface Repair {
  title: string;
  /** True if it is safe to apply without a look, as Enter and Auto Fix do. */
  isPreferred?: boolean;
  /** Where it puts the mention. */
  place?: Place;
  changes(): FileChange[];
}

export interface Selected extends Place {
  /** The text as it was when the spans were selected. */
  text: string;
}

/** Where a repair may look, beside the problem's own text. */
export interface Search {
  /** Words that the user has selected, in any text. */
  selection?: Selected;
  others: AnnotatedFile[];
}

/** Returns the possible repairs, the likeliest first. */
export function repairsFor(text: OpenText, problem: AnchorProblem, search: Search): Repair[] {
  const { file } = text;
  const { mentions } = problem;
  const removing = (removed: StoredMention[]) => () => [{ file, removed, added: [] }];
  if (problem.kind === 'conflict') {
    return mentions.map((kept) => ({
      title: `Keep ${describeDecision(text.project, kept.data)}`,
      changes: removing(mentions.filter((other) => other !== kept)),
    }));
  }
  const [stored] = mentions;
  const here = stored.spans && {
    title: 'Keep it here',
    isPreferred: true,
    place: { file, spans: stored.spans },
  };
  const elsewhere = [
    ...atSelection(file, problem, search),
    ...atChangedWords(file, problem),
    ...inMovedPassage(file, problem, search),
    ...atSameWords(file, problem),
  ];
  const offered = [...(here ? [here] : []), ...firstAtEachPlace(elsewhere)];
  return [
    ...offered
      .toSorted((a, b) => Number(b.isPreferred) - Number(a.isPreferred))
      .map((one) => ({ ...one, changes: () => attaching(file, stored, one.place) })),
    {
      title: `Discard the decision on ${quotedWords(stored.record)}`,
      changes: removing([stored]),
    },
  ];
}

type Attachment = Required<Omit<Repair, 'changes'>>;

function attaching(
  source: AnnotatedFile,
  stored: StoredMention,
  { file, spans }: Place,
): FileChange[] {
  const { removed, added } = file.replacing({ ...stored.record.mention, spans });
  if (file === source) {
    return [{ file, removed: [...new Set([stored, ...removed])], added }];
  }
  return [
    { file, removed, added },
    { file: source, removed: [stored], added: [] },
  ];
}

/** A repair never replaces another decision. */
function isFree({ file, spans }: Place): boolean {
  return !file.storedAt(spans).some(({ data }) => isDecided(data));
}

function firstAtEachPlace(attachments: Attachment[]): Attachment[] {
  const byPlace = groupBy(
    attachments.filter(({ place }) => isFree(place)),
    ({ place }) => `${spansKey(place.spans)} ${place.file.textPath}`,
  );
  return [...byPlace.values()].map((all) => all.find((one) => one.isPreferred) ?? all[0]);
}

function atSelection(
  file: AnnotatedFile,
  problem: AnchorProblem,
  { selection }: Search,
): Attachment[] {
  if (!selection || selection.text !== selection.file.currentText) {
    return [];
  }
  const words = quote(selection.file.currentText, selection.spans);
  const areSame = keyOf(words) === keyOf(wordsOfAnchor(problem.mentions[0].record.anchor));
  const where = selection.file === file ? '' : ` in ${nameOf(selection.file)}`;
  const title = `Attach to the selection${where}, “${shorten(words)}”`;
  return [{ title, isPreferred: areSame || selection.file === file, place: selection }];
}

function atChangedWords(file: AnnotatedFile, problem: AnchorProblem): Attachment[] {
  const changed = problem.kind === 'lost' && changedWords(file, problem);
  if (!changed) {
    return [];
  }
  const { start, end, areRespelt } = changed;
  const title = `Attach to “${shorten(file.currentText.slice(start, end))}”`;
  return [{ title, isPreferred: areRespelt, place: { file, spans: [{ start, end }] } }];
}

function inMovedPassage(
  source: AnnotatedFile,
  problem: AnchorProblem,
  { others }: Search,
): Attachment[] {
  const places = (problem.kind === 'lost' ? [source, ...others] : [])
    .flatMap((file) =>
      placesInPassage(problem.mentions[0], file.currentText).map((spans) => ({ file, spans })),
    )
    .filter(isFree);
  const moved = places.filter(
    ({ file }) => file !== source && !isCopyOf(source.currentText, file.currentText),
  );
  return [...new Set([...moved, ...places])].slice(0, MAX_OCCURRENCES).map((place) => ({
    title: `Attach to ${describePlace(place, source)}`,
    isPreferred: moved.length === 1 && place === moved[0],
    place,
  }));
}

function atSameWords(file: AnnotatedFile, { mentions, span }: AnchorProblem): Attachment[] {
  return file.anchors
    .candidates(mentions[0].record.anchor, span.start)
    .map((spans) => ({ file, spans }))
    .filter(isFree)
    .slice(0, MAX_OCCURRENCES)
    .map((place) => ({
      title: `Attach to ${describePlace(place, file)}`,
      isPreferred: false,
      place,
    }));
}

function describePlace({ file, spans: [{ start, end }] }: Place, source: AnnotatedFile): string {
  const around = file.currentText.slice(Math.max(0, start - SHOWN_CONTEXT), end + SHOWN_CONTEXT);
  const { line } = new LineIndex(file.currentText).positionAt(start);
  const where = file === source ? '' : `${nameOf(file)}, `;
  return `${where}line ${line + 1}: …${collapseSpace(around)}…`;
}

function nameOf({ textPath }: AnnotatedFile): string {
  return vscode.workspace.asRelativePath(textPath);
}

/** The words that the user has selected in the active text. */
export function selectedPlace({ texts }: Services): Selected | undefined {
  const editor = vscode.window.activeTextEditor;
  const file = editor && !isSelectionOurs(editor) && texts.of(editor.document)?.file;
  if (!file) {
    return undefined;
  }
  const { document, selections } = editor;
  const selected = selections.map(({ start, end }) => {
    return { start: document.offsetAt(start), end: document.offsetAt(end) };
  });
  const spans = tidySpans(file.currentText, selected);
  return spans.length > 0 ? { file, spans, text: file.currentText } : undefined;
}

/** A repair that has been offered. It is refused if a text has changed since. */
export class Offer {
  private readonly texts: Map<AnnotatedFile, string>;

  constructor(
    private readonly file: AnnotatedFile,
    private readonly problem: AnchorProblem,
    readonly repair: Repair,
  ) {
    const files = [file, repair.place?.file ?? file];
    this.texts = new Map(files.map((one) => [one, one.currentText]));
  }

  async take({ store }: Services): Promise<void> {
    const { mentions } = this.problem;
    const hasChanged = [...this.texts].some(([file, text]) => file.currentText !== text);
    if (hasChanged || !mentions.every((one) => this.file.has(one))) {
      inform('The text or its decisions have changed meanwhile, so nothing was repaired.');
      return;
    }
    const label = `repairing ${quotedWords(mentions[0].record)}`;
    await store.apply({ label, files: this.repair.changes() });
  }
}
