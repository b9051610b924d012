// What edits do to the places of stored mentions.
import { addTo } from '../util/collections';
import type { EditRun } from '../text/editRun';
import { changes, mapSpan, shiftSpan, type Edit } from '../text/edits';
import { Offsets } from '../text/offsets';
import type { PiecedText } from '../text/piecedText';
import { extent, type Span } from '../text/span';
import { findInReplacement, lossBy, remainsOf } from './excerpts';
import type { StoredMention } from './storedMention';

/** Edits a text and moves its mentions along. Gives those that it did more to than shift. */
export function followRun(
  text: PiecedText,
  run: EditRun,
  all: Iterable<StoredMention>,
): StoredMention[] {
  const byEdit = new Map<Edit, StoredMention[]>();
  // The edits before a mention come last in the run, so its shift waits for those that touch it.
  const shifts = new Map<StoredMention, number>();
  for (const tracked of all) {
    const place = tracked.isPlaced ? tracked : tracked.loss?.remains;
    if (place && run.touches(place)) {
      run.touching(place).forEach((edit) => addTo(byEdit, edit, tracked));
      shifts.set(tracked, run.shiftAt(place.start));
    } else if (place) {
      shift(tracked, run.shiftAt(place.start));
    }
  }
  // Edits are quicker together, so the text catches up only where a mention is touched.
  const waiting: Edit[] = [];
  for (const edit of run.edits) {
    const touched = byEdit.get(edit);
    if (touched) {
      text.applyAll(waiting.splice(0));
      followEdit(text, edit, touched);
    }
    waiting.push(edit);
  }
  text.applyAll(waiting);
  shifts.forEach((distance, tracked) => shift(tracked, distance));
  return [...shifts.keys()];
}

function shift(tracked: StoredMention, distance: number): void {
  if (tracked.isPlaced) {
    tracked.shift(distance);
  } else if (tracked.loss && distance !== 0) {
    tracked.loss = { ...tracked.loss, remains: shiftSpan(tracked.loss.remains, distance) };
  }
}

function followEdit(text: PiecedText, edit: Edit, touched: StoredMention[]): void {
  const hit: StoredMention[] = [];
  for (const tracked of touched) {
    if (tracked.loss) {
      tracked.loss = { ...tracked.loss, remains: remainsOf(tracked.loss.remains, edit) };
    } else if (tracked.spans?.some((span) => changes(edit, span))) {
      hit.push(tracked);
    } else {
      tracked.spans &&= tracked.spans.map((span) => mapSpan(span, edit));
    }
  }
  const places = hit.map(({ spans = [] }) => spans);
  const survivors = places.some((spans) => maySurvive(text, edit, spans))
    ? findInReplacement(text, edit, places)
    : [];
  hit.forEach((tracked, index) => {
    tracked.spans = survivors[index]?.spans;
    tracked.approximate ||= survivors[index]?.exact === false;
    tracked.loss = tracked.spans ? undefined : lossBy(edit, text, places[index]);
  });
}

/** Spares the search where one of a mention's words is plainly gone from its place. */
function maySurvive(text: PiecedText, edit: Edit, spans: Span[]): boolean {
  const { start, end } = extent(spans);
  const after = text.slice(start, edit.start) + edit.text + text.slice(edit.end, end);
  const words = text.slice(start, end).split(/\s+/);
  return words.every((word) => after.includes(word));
}

/** For two texts that differ in their line endings at most. */
export function followLineEndings(
  before: string,
  after: string,
  all: Iterable<StoredMention>,
): void {
  const [from, to] = [before, after].map((text) => new Offsets(text, 'portable'));
  const convert = (span: Span) => to.fromFile(from.toFile(span));
  for (const tracked of all) {
    tracked.spans &&= tracked.spans.map(convert);
    tracked.loss &&= { ...tracked.loss, remains: convert(tracked.loss.remains) };
  }
}
