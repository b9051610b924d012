import { compareRecords, type SidecarRecord } from '../formats/sidecar';
import { Anchors, CONTEXT_REACH, isNewlyGlued } from '../text/anchor';
import { applyEdit, changes, mapSpan, shiftSpan, type Edit } from '../text/edits';
import { contains, extent, overlaps, touches, type Span } from '../text/span';

/** A stored mention, and where it is in the text as that is now. */
export interface Tracked {
  record: SidecarRecord;
  /** Absent while its words are not in the text. */
  spans?: Span[];
  /** Present while an edit that we saw has left it without spans. */
  loss?: Loss;
  /** It was found by a context that is alike, but not the same. */
  approximate?: boolean;
}

interface Loss {
  /** What the edits have left of its place. It may be empty. */
  remains: Span;
  /** Its own words as they were. */
  words: Excerpt;
  /** All that the edit removed, in case a paste or an undo brings it back. */
  removed?: Excerpt;
}

/** A piece of an earlier text, and a mention's spans counted from its start. */
interface Excerpt {
  text: string;
  spans: Span[];
}

/**
 * Keeps stored mentions on their words while a text is edited. A mention is on the very words that
 * it was made for, or has no place for the time being. It is never dropped.
 */
export class TrackedText {
  readonly tracked = new Set<Tracked>();
  private currentText: string;
  private currentAnchors?: Anchors;

  constructor(text: string) {
    this.currentText = text;
  }

  get text(): string {
    return this.currentText;
  }

  get anchors(): Anchors {
    this.currentAnchors ??= new Anchors(this.text);
    return this.currentAnchors;
  }

  /** Starts to follow records, each at the place that its quote and context point to. */
  add(records: readonly SidecarRecord[]): Tracked[] {
    const added = records.toSorted(compareRecords).map((record): Tracked => ({ record }));
    const placements = this.anchors.place(added.map(({ record }) => record.anchor));
    added.forEach((tracked, index) => {
      tracked.spans = placements[index]?.spans;
      tracked.approximate = placements[index]?.exact === false;
      this.tracked.add(tracked);
    });
    return added;
  }

  /** Follows the edits of one change, each counted in the text that the one before it left. */
  apply(edits: readonly Edit[]): void {
    let written: Span[] = [];
    for (const edit of edits) {
      this.follow(edit);
      written = written.map((span) => mapSpan(span, edit));
      written.push({ start: edit.start, end: edit.start + edit.text.length });
    }
    for (const tracked of this.tracked) {
      this.checkEdges(tracked, written);
      this.heal(tracked, written);
    }
    for (const span of written) {
      this.restoreRemoved(span);
    }
    this.findIn(written);
  }

  private follow(edit: Edit): void {
    const hit: Tracked[] = [];
    for (const tracked of this.tracked) {
      if (tracked.loss) {
        tracked.loss.remains = mapSpan(tracked.loss.remains, edit);
      } else if (tracked.spans?.some((span) => changes(edit, span))) {
        hit.push(tracked);
      } else {
        tracked.spans &&= tracked.spans.map((span) => mapSpan(span, edit));
      }
    }
    const survivors = findInReplacement(
      this.text,
      edit,
      hit.map(({ spans = [] }) => spans),
    );
    hit.forEach((tracked, index) => {
      const { spans = [] } = tracked;
      tracked.spans = survivors[index];
      tracked.loss = tracked.spans ? undefined : lossBy(edit, this.text, spans);
    });
    this.currentText = applyEdit(this.text, edit);
    this.currentAnchors = undefined;
  }

  /** Typing at its edge may have made a mention a part of a longer word. */
  private checkEdges(tracked: Tracked, written: Span[]): void {
    const { spans } = tracked;
    if (!spans) {
      return;
    }
    const whole = extent(spans);
    if (written.some((span) => touches(span, whole)) && this.isGlued(tracked, whole)) {
      tracked.spans = undefined;
      tracked.loss = { remains: whole, words: excerpt(this.text, whole, spans) };
    }
  }

  private isGlued({ record }: Tracked, { start, end }: Span): boolean {
    const before = this.text.slice(Math.max(0, start - 2), start);
    return isNewlyGlued(record.anchor, { before, after: this.text.slice(end, end + 2) });
  }

  /** Puts a mention back once its words stand in their old place again, as when a slip is mended. */
  private heal(tracked: Tracked, written: Span[]): void {
    if (!tracked.loss) {
      return;
    }
    const { remains, words } = tracked.loss;
    const { length } = words.text;
    const place = [remains.end - length, remains.start]
      .map((start) => ({ start, end: start + length }))
      // Words that are neither left over nor new are a neighbour's, which has moved up.
      .filter((span) =>
        [remains, ...written].some((part) => part.end > part.start && overlaps(part, span)),
      )
      .find(({ start }) => start >= 0 && this.text.startsWith(words.text, start));
    if (place) {
      this.putBack(tracked, words, place.start);
    }
  }

  /** Brings back the mentions of one removed piece of text that has been written again. */
  private restoreRemoved(written: Span): void {
    const text = this.text.slice(written.start, written.end);
    const trimmed = text.trim();
    const waiting = [...this.tracked].flatMap((tracked) => {
      const { removed, remains } = tracked.loss ?? {};
      return remains && removed?.text === trimmed ? [{ tracked, removed, remains }] : [];
    });
    // The same text may have been removed from several places. An undo writes it where it was.
    const origin = waiting.find(({ remains }) => touches(remains, written)) ?? waiting.at(-1);
    for (const { tracked, removed, remains } of waiting) {
      if (origin && touches(remains, origin.remains)) {
        this.putBack(tracked, removed, written.start + text.indexOf(trimmed));
      }
    }
  }

  private putBack(tracked: Tracked, { spans }: Excerpt, start: number): void {
    this.settle(
      tracked,
      spans.map((span) => shiftSpan(span, start)),
    );
  }

  private settle(tracked: Tracked, spans: Span[]): void {
    if (!this.isGlued(tracked, extent(spans))) {
      tracked.spans = spans;
      tracked.loss = undefined;
    }
  }

  /** Looks for the mentions without a place in new text, as after a checkout of another branch. */
  private findIn(written: Span[]): void {
    const texts = written.map(({ start, end }) => this.text.slice(start, end));
    const all = [...this.tracked];
    const sought = all.filter(
      ({ spans, record }) => !spans && texts.some((text) => text.includes(record.anchor.text)),
    );
    if (sought.length === 0) {
      return;
    }
    const placements = this.anchors.place(
      sought.map(({ record, loss }) => (loss ? { ...record.anchor, lost: true } : record.anchor)),
      all.flatMap(({ spans }) => (spans ? [spans] : [])),
    );
    sought.forEach((tracked, index) => {
      const placement = placements[index];
      if (placement && written.some((span) => overlaps(span, extent(placement.spans)))) {
        this.settle(tracked, placement.spans);
        tracked.approximate = !placement.exact;
      }
    });
  }
}

function excerpt(text: string, piece: Span, spans: Span[]): Excerpt {
  const whole = text.slice(piece.start, piece.end);
  const start = piece.end - whole.trimStart().length;
  return { text: whole.trim(), spans: spans.map((span) => shiftSpan(span, -start)) };
}

function lossBy(edit: Edit, text: string, spans: Span[]): Loss {
  const whole = extent(spans);
  return {
    remains: mapSpan(whole, edit),
    words: excerpt(text, whole, spans),
    removed: contains(edit, whole) ? excerpt(text, edit, spans) : undefined,
  };
}

/**
 * The new places of mentions whose words an edit replaces. New text often holds the old words: all
 * of them after a reload, a formatter or a change of line endings.
 */
function findInReplacement(text: string, edit: Edit, places: Span[][]): (Span[] | undefined)[] {
  if (places.length === 0 || edit.text === '') {
    return [];
  }
  const wholes = places.map(extent);
  const start = Math.max(
    0,
    wholes.reduce((least, span) => Math.min(least, span.start), edit.start) - CONTEXT_REACH,
  );
  const end = wholes.reduce((most, span) => Math.max(most, span.end), edit.end) + CONTEXT_REACH;
  const before = text.slice(start, end);
  const after = applyEdit(before, { ...shiftSpan(edit, -start), text: edit.text });

  const oldAnchors = new Anchors(before);
  const anchors = places.map((spans) =>
    oldAnchors.create(spans.map((span) => shiftSpan(span, -start))),
  );
  return new Anchors(after).place(anchors).map((placement, index) => {
    const spans = placement?.spans.map((span) => shiftSpan(span, start));
    return spans && contains(mapSpan(wholes[index], edit), extent(spans)) ? spans : undefined;
  });
}
