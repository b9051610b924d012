import type { SidecarRecord } from '../../formats/sidecar';
import { isDecided, type Link, type Mention, type MentionData } from '../../model/mention';
import { LineIndex, type Position } from '../../text/offsets';
import type { Problem } from '../../util/problems';
import { atOnce, mapInSteps, type Steps } from '../../util/slices';
import { extent, quote, type Span } from '../../text/span';
import { collapseSpace } from '../../util/strings';
import type { AnnotatedFile } from '../../annotations/annotatedFile';
import { anchorProblemsIn, type AnchorProblem } from '../../annotations/anchorProblems';

const NUMBERS_PER_PLACE = 4;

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
  /** The line and column of each start and end. As objects, they would be slow to leave a worker. */
  places: number[];
}

export interface StoredSummary {
  path: string;
  decided: number;
  /** In the order of their first places. */
  usages: Usage[];
}

/** A lost decision, or several on the same words. Plain data, for a worker. */
export interface ListedAnchorProblem {
  kind: AnchorProblem['kind'];
  place: TextRange;
  mentions: { record: SidecarRecord }[];
}

/** What a person has to mend in a text or its sidecar. */
export interface Faults {
  doubts: ListedAnchorProblem[];
  problems: Problem[];
}

export interface TextSummary extends StoredSummary, Partial<Faults> {
  /** With the suggestions. */
  total: number;
}

interface SummarizedMention extends Span {
  words: string;
  groupingKey: string;
  reading: MentionData;
}

export function countOf({ places }: Usage): number {
  return places.length / NUMBERS_PER_PLACE;
}

export function firstPlacesOf(usage: Usage, limit: number): TextRange[] {
  return Array.from({ length: Math.min(limit, countOf(usage)) }, (_, index) => {
    const at = index * NUMBERS_PER_PLACE;
    const [line, column, endLine, endColumn] = usage.places.slice(at, at + NUMBERS_PER_PLACE);
    return { path: usage.path, start: { line, column }, end: { line: endLine, column: endColumn } };
  });
}

/** A decision that has only moved still counts, and is flagged when its text is open. */
export function faultsOf(file: AnnotatedFile, problems: Problem[]): Faults {
  let lines: LineIndex | undefined;
  const doubts = anchorProblemsIn(file)
    .filter(({ kind }) => kind !== 'moved')
    .map(({ kind, span, mentions }) => {
      lines ??= new LineIndex(file.currentText);
      const start = lines.positionAt(span.start);
      const end = kind === 'lost' ? start : lines.positionAt(span.end);
      const place = { path: file.textPath, start, end };
      return { kind, place, mentions: mentions.map(({ record }) => ({ record })) };
    });
  return { doubts, problems };
}

/** The mentions are in text order. */
export function* summarizeStored(
  path: string,
  text: string,
  stored: readonly SummarizedMention[],
): Steps<StoredSummary> {
  const usages = new Map<string, Usage>();
  let lines: LineIndex | undefined;
  let decided = 0;
  yield* mapInSteps(stored, (mention) => {
    const { reading } = mention;
    decided += Number(isDecided(reading));
    if (isDecided(reading) && reading.link) {
      let usage = usages.get(mention.groupingKey);
      if (!usage) {
        usage = { path, words: collapseSpace(mention.words), link: reading.link, places: [] };
        usages.set(mention.groupingKey, usage);
      }
      lines ??= new LineIndex(text);
      const [start, end] = [lines.positionAt(mention.start), lines.positionAt(mention.end)];
      usage.places.push(start.line, start.column, end.line, end.column);
    }
  });
  return { path, decided, usages: [...usages.values()] };
}

/** For a text with its stored mentions and its suggestions. */
export function summarize(path: string, text: string, mentions: Mention[]): TextSummary {
  const stored = mentions.filter(isDecided).map((reading) => {
    const words = quote(text, reading.spans);
    return { ...extent(reading.spans), words, groupingKey: groupingKeyOf(words, reading), reading };
  });
  return { ...atOnce(summarizeStored(path, text, stored)), total: mentions.length };
}

/** Equal for mentions that say the same of the same words. */
function groupingKeyOf(words: string, data: MentionData): string {
  return JSON.stringify([words, data.status, data.link, data.className, data.provenance?.matcher]);
}
