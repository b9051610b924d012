import * as vscode from 'vscode';
import type { AnnotationFile } from '../../../annotations/annotationFile';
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
import type { FileChange } from '../../state/history';
import { inform } from '../../ui/messages';
import type { OpenText } from '../../state/openText';
import type { Services } from '../../state/services';
import { describeDecision, quotedWords } from '../../ui/describeDecisions';

const MAX_OCCURRENCES = 5;
const SHOWN_CONTEXT = 20;

export interface Place {
  file: AnnotationFile;
  spans: Span[];
}

/** One way to settle a doubt. */
export interface Repair {
  title: string;
  /** Safe to take unseen, as Enter and Auto Fix do. */
  isPreferred?: boolean;
  /** Where it puts the mention. */
  place?: Place;
  changes(): FileChange[];
}

export interface Selected extends Place {
  /** The text in which its spans count. */
  text: string;
}

/** Where a repair may look, beside the doubt's own text. */
export interface Search {
  /** Words that the user has selected, in any text. */
  selection?: Selected;
  others: AnnotationFile[];
}

/** The likeliest first. */
export function repairsFor(text: OpenText, doubt: AnchorProblem, search: Search): Repair[] {
  const { file } = text;
  const { mentions } = doubt;
  const removing = (removed: StoredMention[]) => () => [{ file, change: { removed, added: [] } }];
  if (doubt.kind === 'conflict') {
    return mentions.map((kept) => ({
      title: `Keep ${describeDecision(text.project, kept.reading)}`,
      changes: removing(mentions.filter((other) => other !== kept)),
    }));
  }
  const [tracked] = mentions;
  const here = tracked.spans && {
    title: 'Keep it here',
    isPreferred: true,
    place: { file, spans: tracked.spans },
  };
  const elsewhere = [
    ...atSelection(file, doubt, search),
    ...atChangedWords(file, doubt),
    ...inMovedPassage(file, doubt, search),
    ...atSameWords(file, doubt),
  ];
  const offered = [...(here ? [here] : []), ...firstAtEachPlace(elsewhere)];
  return [
    ...offered
      .toSorted((a, b) => Number(b.isPreferred) - Number(a.isPreferred))
      .map((one) => ({ ...one, changes: () => attaching(file, tracked, one.place) })),
    {
      title: `Discard the decision on ${quotedWords(tracked.record)}`,
      changes: removing([tracked]),
    },
  ];
}

type Attachment = Required<Omit<Repair, 'changes'>>;

function attaching(
  source: AnnotationFile,
  tracked: StoredMention,
  { file, spans }: Place,
): FileChange[] {
  const { removed, added } = file.replacing({ ...tracked.record.mention, spans });
  if (file === source) {
    return [{ file, change: { removed: [...new Set([tracked, ...removed])], added } }];
  }
  return [
    { file, change: { removed, added } },
    { file: source, change: { removed: [tracked], added: [] } },
  ];
}

/** A repair never takes the place of another decision. */
function isFree({ file, spans }: Place): boolean {
  return !file.storedAt(spans).some(({ isDecided }) => isDecided);
}

function firstAtEachPlace(attachments: Attachment[]): Attachment[] {
  const byPlace = groupBy(
    attachments.filter(({ place }) => isFree(place)),
    ({ place }) => `${spansKey(place.spans)} ${place.file.textPath}`,
  );
  return [...byPlace.values()].map((all) => all.find((one) => one.isPreferred) ?? all[0]);
}

function atSelection(
  file: AnnotationFile,
  doubt: AnchorProblem,
  { selection }: Search,
): Attachment[] {
  if (!selection || selection.text !== selection.file.currentText) {
    return [];
  }
  const words = quote(selection.file.currentText, selection.spans);
  const areSame = keyOf(words) === keyOf(wordsOfAnchor(doubt.mentions[0].record.anchor));
  const where = selection.file === file ? '' : ` in ${nameOf(selection.file)}`;
  const title = `Attach to the selection${where}, “${shorten(words)}”`;
  return [{ title, isPreferred: areSame || selection.file === file, place: selection }];
}

function atChangedWords(file: AnnotationFile, doubt: AnchorProblem): Attachment[] {
  const changed = doubt.kind === 'lost' && changedWords(file, doubt);
  if (!changed) {
    return [];
  }
  const { start, end, areRespelt } = changed;
  const title = `Attach to “${shorten(file.slice(start, end))}”`;
  return [{ title, isPreferred: areRespelt, place: { file, spans: [{ start, end }] } }];
}

function inMovedPassage(
  source: AnnotationFile,
  doubt: AnchorProblem,
  { others }: Search,
): Attachment[] {
  const places = (doubt.kind === 'lost' ? [source, ...others] : [])
    .flatMap((file) =>
      placesInPassage(doubt.mentions[0], file.currentText).map((spans) => ({ file, spans })),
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

function atSameWords(file: AnnotationFile, { mentions, span }: AnchorProblem): Attachment[] {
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

function describePlace({ file, spans: [{ start, end }] }: Place, source: AnnotationFile): string {
  const around = file.slice(Math.max(0, start - SHOWN_CONTEXT), end + SHOWN_CONTEXT);
  const { line } = new LineIndex(file.currentText).positionAt(start);
  const where = file === source ? '' : `${nameOf(file)}, `;
  return `${where}line ${line + 1}: …${collapseSpace(around)}…`;
}

function nameOf({ textPath }: AnnotationFile): string {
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

/** A repair that is on offer, for the texts as they were then. */
export class Offer {
  private readonly texts: Map<AnnotationFile, string>;

  constructor(
    private readonly file: AnnotationFile,
    private readonly doubt: AnchorProblem,
    readonly repair: Repair,
  ) {
    const files = [file, repair.place?.file ?? file];
    this.texts = new Map(files.map((one) => [one, one.currentText]));
  }

  async take({ history }: Services): Promise<void> {
    const { mentions } = this.doubt;
    const stored = new Set(this.file.stored);
    const hasChanged = [...this.texts].some(([file, text]) => file.currentText !== text);
    if (hasChanged || !mentions.every((one) => stored.has(one))) {
      inform('The text or its decisions have changed meanwhile, so nothing was repaired.');
      return;
    }
    const label = `repairing ${quotedWords(mentions[0].record)}`;
    await history.perform({ label, changes: this.repair.changes() });
  }
}
