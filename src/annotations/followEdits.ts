// What edits do to the places of stored mentions.
import { addTo } from '../util/collections';
import type { EditRun } from '../text/editRun';
import { changes, mapSpan, type Edit } from '../text/edits';
import { Offsets } from '../text/offsets';
import { extent, type Span } from '../text/span';
import { findInReplacement, lossBy, remainsOf, type Text } from './excerpts';
import type { StoredMention } from './storedMention';

/** Moves mentions through a run of edits, which turns `before` into `after`. Returns those that an edit touched. */
export function followRun(
  run: EditRun,
  texts: { before: string; after: string },
  all: Iterable<StoredMention>,
): StoredMention[] {
  const byEdit = new Map<Edit, StoredMention[]>();
  // The edits before a mention come last in the run, so it is shifted after those that touch it.
  const shifts = new Map<StoredMention, number>();
  for (const mention of all) {
    const { extent: place } = mention;
    if (place && run.touches(place)) {
      run.touching(place).forEach((edit) => addTo(byEdit, edit, mention));
      shifts.set(mention, run.shiftAt(place.start));
    } else if (place) {
      mention.shift(run.shiftAt(place.start));
    }
  }
  for (const edit of run.edits.filter((one) => byEdit.has(one))) {
    followEdit(textWhenDue(edit, run, texts), edit, byEdit.get(edit) ?? []);
  }
  shifts.forEach((distance, mention) => mention.shift(distance));
  return [...shifts.keys()];
}

/** The text as it is just before one edit of a run. It is not built, as a run may have thousands of edits. */
function textWhenDue(edit: Edit, run: EditRun, texts: { before: string; after: string }): Text {
  const shift = run.shiftAt(edit.end + 1);
  return {
    slice: (start, end) =>
      texts.before.slice(start, Math.min(end, edit.end)) +
      texts.after.slice(Math.max(start, edit.end) + shift, Math.max(end, edit.end) + shift),
  };
}

function followEdit(text: Text, edit: Edit, touched: StoredMention[]): void {
  const hit: StoredMention[] = [];
  for (const mention of touched) {
    if (mention.loss) {
      mention.loss = { ...mention.loss, remains: remainsOf(mention.loss.remains, edit) };
    } else if (mention.spans?.some((span) => changes(edit, span))) {
      hit.push(mention);
    } else {
      mention.spans &&= mention.spans.map((span) => mapSpan(span, edit));
    }
  }
  const places = hit.map(({ spans = [] }) => spans);
  const survivors = places.some((spans) => maySurvive(text, edit, spans))
    ? findInReplacement(text, edit, places)
    : [];
  hit.forEach((mention, index) => {
    mention.spans = survivors[index]?.spans;
    mention.approximate ||= survivors[index]?.exact === false;
    mention.loss = mention.spans ? undefined : lossBy(edit, text, places[index]);
  });
}

/** A quick test that saves the search when one of a mention's words is plainly gone. */
function maySurvive(text: Text, edit: Edit, spans: Span[]): boolean {
  const { start, end } = extent(spans);
  const after = text.slice(start, edit.start) + edit.text + text.slice(edit.end, end);
  const words = text.slice(start, end).split(/\s+/);
  return words.every((word) => after.includes(word));
}

/** Moves mentions between two texts that differ only in their line endings. */
export function followLineEndings(
  before: string,
  after: string,
  all: Iterable<StoredMention>,
): void {
  const [from, to] = [before, after].map((text) => new Offsets(text, 'portable'));
  const convert = (span: Span) => to.fromFile(from.toFile(span));
  for (const mention of all) {
    mention.spans &&= mention.spans.map(convert);
    mention.loss &&= { ...mention.loss, remains: convert(mention.loss.remains) };
  }
}
