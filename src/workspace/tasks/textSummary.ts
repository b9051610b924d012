import { anchorProblemsIn, type AnchorProblem } from '../../annotations/anchorProblems';
import type { AnnotatedFile } from '../../annotations/annotatedFile';
import type { SidecarRecord } from '../../formats/sidecar';
import { isDecided, linkedIds, type Link, type Mention } from '../../model/mention';
import { withMentionsInMarkup } from '../../model/xmlMentions';
import { LineIndex, type Position } from '../../text/offsets';
import { plainWords } from '../../text/runningText';
import { extent } from '../../text/span';
import { groupBy } from '../../util/collections';
import type { Problem } from '../../util/problems';
import { collapseSpace } from '../../util/strings';

const NUMBERS_PER_PLACE = 4;
/** Enough to list a fault. Most labellings are none, and their places would only take memory. */
const MAX_PLACES_OF_LABELLING = 100;

/** From the start of a mention's first part to the end of its last. */
export interface TextRange {
  path: string;
  start: Position;
  end: Position;
}

/** The places in one text where a person has given some words one link. */
export interface Usage {
  path: string;
  words: string;
  link: Link;
  /** The line and column of each start and end. Objects would be slow to send from a job. */
  places: number[];
}

/** The first places in one text of the mentions with one class and one set of attributes. */
export type Labelling = Places & Pick<Mention, 'className' | 'attributes' | 'status'>;

type Places = Pick<Usage, 'path' | 'places'>;

/** A lost decision, or several decisions on the same words, as plain data. */
export interface ListedAnchorProblem {
  kind: AnchorProblem['kind'];
  place: TextRange;
  mentions: { record: SidecarRecord }[];
}

/** What a text's sidecar holds, and what is wrong with it. Suggestions play no part. */
export interface TextSummary {
  path: string;
  decided: number;
  isDone?: boolean;
  /** In the order of their first places. */
  usages: Usage[];
  labellings: Labelling[];
  anchorProblems: ListedAnchorProblem[];
  /** Lines or files that cannot be read. */
  problems: Problem[];
}

export function countOf({ places }: Places): number {
  return places.length / NUMBERS_PER_PLACE;
}

export function firstPlacesOf(usage: Places, limit: number): TextRange[] {
  return Array.from({ length: Math.min(limit, countOf(usage)) }, (_, index) => {
    const at = index * NUMBERS_PER_PLACE;
    const [line, column, endLine, endColumn] = usage.places.slice(at, at + NUMBERS_PER_PLACE);
    return { path: usage.path, start: { line, column }, end: { line: endLine, column: endColumn } };
  });
}

export function hasFaults({ anchorProblems, problems }: TextSummary): boolean {
  return anchorProblems.length + problems.length > 0;
}

/** Summarises a text that has no faults. The mentions must be in text order. */
export function summarize(path: string, text: string, mentions: Mention[]): TextSummary {
  const decided = mentions.filter(isDecided);
  const lines = new LineIndex(text);
  const usages = new Map<string, Usage>();
  for (const mention of decided) {
    const { link, spans } = mention;
    if (link) {
      const words = plainWords(text, spans);
      const key = `${linkedIds(mention).join('\t')}\n${words}`;
      const usage = usages.get(key) ?? { path, words: collapseSpace(words), link, places: [] };
      usages.set(key, usage);
      addPlace(usage, mention, lines);
    }
  }
  return {
    path,
    decided: decided.length,
    usages: [...usages.values()],
    labellings: labellingsOf(path, mentions, lines),
    anchorProblems: [],
    problems: [],
  };
}

function addPlace({ places }: Places, { spans }: Mention, lines: LineIndex): void {
  const span = extent(spans);
  const [start, end] = [lines.positionAt(span.start), lines.positionAt(span.end)];
  places.push(start.line, start.column, end.line, end.column);
}

function labellingsOf(path: string, mentions: Mention[], lines: LineIndex): Labelling[] {
  const labelled = mentions.filter(
    ({ status, className, attributes }) => status !== 'REJECTED' && (className ?? attributes),
  );
  const groups = groupBy(labelled, ({ className = '', attributes }) =>
    attributes ? JSON.stringify([className, attributes]) : className,
  );
  return [...groups.values()].map((same) => {
    const [{ className, attributes, status }] = same;
    const labelling = { path, className, attributes, status, places: [] };
    same.slice(0, MAX_PLACES_OF_LABELLING).forEach((one) => addPlace(labelling, one, lines));
    return labelling;
  });
}

/** A decision that has only moved is no fault here. It is flagged while its text is open. */
export function summarizeFile(file: AnnotatedFile, problems: Problem[]): TextSummary {
  const { textPath: path, currentText } = file;
  let lines: LineIndex | undefined;
  const anchorProblems = anchorProblemsIn(file)
    .filter(({ kind }) => kind !== 'moved')
    .map(({ kind, span, mentions }) => {
      lines ??= new LineIndex(currentText);
      const start = lines.positionAt(span.start);
      const end = kind === 'lost' ? start : lines.positionAt(span.end);
      return {
        kind,
        place: { path, start, end },
        mentions: mentions.map(({ record }) => ({ record })),
      };
    });
  const summary = summarize(path, currentText, withMentionsInMarkup(currentText, file.mentions()));
  return { ...summary, isDone: file.isDone, anchorProblems, problems };
}
