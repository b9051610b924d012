import type { Mention, MentionData } from '../model/mention';
import { MovingMention, replaceInOrder, shiftUntouched } from './movingMention';
import type { EditRun } from '../text/editRun';
import { changes, mapSpan } from '../text/edits';
import { ITEMS_PER_STEP, type Steps } from '../util/slices';
import {
  compareSpans,
  countLeading,
  extent,
  overlaps,
  spansKey,
  touches,
  union,
  type Span,
} from '../text/span';

/** One of the machine's mentions in an open text. */
export class Suggestion extends MovingMention {
  readonly isDecided = false;
  readonly isRejected = false;
  private parsed: MentionData | undefined = undefined;

  /** The reading's JSON is parsed only if someone looks at it. */
  constructor(
    spans: Span[],
    private readonly json: string,
  ) {
    super();
    this.spans = spans;
  }

  get reading(): MentionData {
    return (this.parsed ??= JSON.parse(this.json) as MentionData);
  }

  equals(other: Suggestion): boolean {
    const isSingle = this.parts === 1 && other.parts === 1;
    const hasSameSpans = isSingle
      ? compareSpans(this, other) === 0
      : spansKey(this.spans ?? []) === spansKey(other.spans ?? []);
    return hasSameSpans && this.json === other.json;
  }
}

/** Moves suggestions through a run of edits, and drops those whose words change. The same list if all are only shifted. */
export function moveSuggestions(all: readonly Suggestion[], run: EditRun): readonly Suggestion[] {
  const removed: Suggestion[] = [];
  for (const suggestion of shiftUntouched(all, run)) {
    const distance = run.shiftAt(suggestion.start);
    const edits = run.touching(suggestion);
    if (edits.some((edit) => changes(edit, suggestion))) {
      removed.push(suggestion);
    }
    suggestion.spans = suggestion.spans?.map((span) => edits.reduce(mapSpan, span));
    suggestion.shift(distance);
  }
  return removed.length > 0 ? replaceInOrder(all, removed, []) : all;
}

/** Puts those that were found at a span in the place of the old ones. The same list if they are equal. */
export function replaceSuggestions(
  all: readonly Suggestion[],
  span: Span,
  found: readonly Suggestion[],
): readonly Suggestion[] {
  const reach = extent(union([span, ...found]));
  const removed = all
    .slice(
      0,
      countLeading(all.length, (index) => all[index].start <= reach.end),
    )
    .filter(({ end }) => end >= reach.start)
    .filter((old) => touches(old, span) || found.some((one) => overlaps(one, old)));
  return areEqual(removed, found) ? all : replaceInOrder(all, removed, found);
}

function areEqual(a: readonly Suggestion[], b: readonly Suggestion[]): boolean {
  return a.length === b.length && a.every((one, at) => one.equals(b[at]));
}

/** Thousands of mentions as objects would hold up the thread that receives them. */
export interface PackedSuggestions {
  /** As JSON, each different one once. */
  readings: string[];
  /** For each mention: the index of its reading, its number of spans, and the two ends of each. */
  places: Int32Array;
}

export function packSuggestions(mentions: readonly Mention[]): PackedSuggestions {
  const indexes = new Map<string, number>();
  const places = mentions.flatMap(({ spans, ...reading }) => {
    const json = JSON.stringify(reading);
    const index = indexes.get(json) ?? indexes.size;
    indexes.set(json, index);
    return [index, spans.length, ...spans.flatMap(({ start, end }) => [start, end])];
  });
  return { readings: [...indexes.keys()], places: Int32Array.from(places) };
}

/** One that is among the `known` is that old object, and if all are as they were, so is the list. */
export function* unpackSuggestions(
  { readings, places }: PackedSuggestions,
  known: readonly Suggestion[] = [],
): Steps<readonly Suggestion[]> {
  const suggestions: Suggestion[] = [];
  const reuse = reuserOf(known);
  let areAllKnown = true;
  for (let at = 0; at < places.length;) {
    const reading = readings[places[at++]];
    const spans = new Array<Span>(places[at++]);
    for (let part = 0; part < spans.length; part++) {
      spans[part] = { start: places[at++], end: places[at++] };
    }
    const suggestion = reuse(new Suggestion(spans, reading));
    areAllKnown &&= suggestion === known[suggestions.length];
    if (suggestions.push(suggestion) % ITEMS_PER_STEP === 0) {
      yield;
    }
  }
  return areAllKnown && suggestions.length === known.length ? known : suggestions;
}

/** Gives a function to call in text order. An object that is dropped at once is cheap garbage. */
function reuserOf(known: readonly Suggestion[]): (found: Suggestion) => Suggestion {
  let next = 0;
  return (found) => {
    while (next < known.length && compareSpans(known[next], found) < 0) {
      next++;
    }
    return next < known.length && known[next].equals(found) ? known[next++] : found;
  };
}
