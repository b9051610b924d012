import { isDeepStrictEqual } from 'node:util';
import { type Mention } from '../model/mention';
import { withSuggestions } from '../model/withSuggestions';
import type { EditRun } from '../text/editRun';
import { changes, mapSpan, shiftSpan } from '../text/edits';
import { extent, overlaps, spansKey, touches, union, type Span } from '../text/span';
import { MentionList } from './mentionList';

/** What a suggester has found in one version of a text. */
export interface SuggestedMentions {
  version: number;
  /** In text order. */
  mentions: readonly Mention[];
  /** The part of the text that was linked. Absent if all of it was. */
  near?: Span;
  /** Whether suggestions may overlap stored mentions. */
  nested?: boolean;
  /** True if the suggestion in focus must stay as it is shown. */
  keepsFocus?: boolean;
}

/** The machine's mentions in one text. Methods that change them return the range that changed, if any. */
export class Suggestions {
  /** Absent until the text has been linked. */
  private list?: MentionList;
  private nested?: boolean;
  /** The spans of the term that the next key will decide. */
  private focus?: Span[];
  /** The suggestion in focus as it was shown, so that a key decides what the user has seen. */
  private held?: Mention;

  get hasLinked(): boolean {
    return this.list !== undefined;
  }

  /** Returns what is shown near a range, in text order: stored mentions, and the suggestions that they do not hide. */
  overlay(range: Span, storedNear: (range: Span) => Mention[]): Mention[] {
    const { held, nested } = this;
    const found = this.list?.near(range) ?? [];
    const suggested = held ? withSuggestions([held], found, { nested }) : found;
    // A stored mention outside the range may hide a suggestion that reaches into it.
    const shown = withSuggestions(storedNear(around(range, suggested)), suggested, { nested });
    return shown.filter(({ spans }) => touches(extent(spans), range));
  }

  replace({ mentions, near, nested, keepsFocus }: SuggestedMentions): Span | undefined {
    const { held, list = MentionList.of([]) } = this;
    this.held = keepsFocus ? (held ?? list.all.find((one) => this.isInFocus(one))) : undefined;
    this.nested = nested;
    if (!near) {
      this.list = MentionList.of(mentions);
      return WHOLE_TEXT;
    }
    const range = around(near, mentions);
    const old = list.near(range);
    // A new suggestion may reach beyond the part that was linked, and replaces what it overlaps there.
    const kept = old.filter(
      ({ spans }) => !touches(extent(spans), near) && !overlaps(extent(spans), range),
    );
    const replaced = old.filter((one) => !kept.includes(one));
    if (held === this.held && isDeepStrictEqual(replaced, mentions)) {
      return undefined;
    }
    this.list = list.replacing(range, [...kept, ...mentions]);
    return around(range, held ? [held, ...replaced] : replaced);
  }

  /** Moves the suggestions along with edits, and drops those whose words change. True if any was dropped. */
  follow(run: EditRun): boolean {
    const { list, held } = this;
    const kept = list?.all.map((one) => moved(one, run)).filter((one) => one !== undefined);
    this.list = kept && MentionList.of(kept);
    this.held = undefined;
    return held !== undefined || kept?.length !== list?.all.length;
  }

  focusOn(spans: Span[] | undefined): Span | undefined {
    const { held } = this;
    this.focus = spans;
    if (!held || this.isInFocus(held)) {
      return undefined;
    }
    this.held = undefined;
    return extent(held.spans);
  }

  clear(): Span {
    this.list = this.held = undefined;
    return WHOLE_TEXT;
  }

  private isInFocus({ spans }: Mention): boolean {
    const { focus } = this;
    return focus?.[0].start === spans[0].start && spansKey(focus) === spansKey(spans);
  }
}

export const WHOLE_TEXT: Span = { start: 0, end: Infinity };

/** The smallest span around some spans in any order. Absent if there are none. */
export function rangeOf(spans: readonly Span[]): Span | undefined {
  return spans.length > 0 ? extent(union(spans)) : undefined;
}

/** Widens a range to take in some mentions. */
function around(range: Span, mentions: readonly Mention[]): Span {
  return mentions.reduce(
    ({ start, end }, { spans }) => ({
      start: Math.min(start, spans[0].start),
      end: Math.max(end, spans[spans.length - 1].end),
    }),
    range,
  );
}

function moved(mention: Mention, run: EditRun): Mention | undefined {
  const whole = extent(mention.spans);
  const edits = run.touches(whole) ? run.touching(whole) : [];
  if (edits.some((edit) => changes(edit, whole))) {
    return undefined;
  }
  const distance = run.shiftAt(whole.start);
  if (distance === 0 && edits.length === 0) {
    return mention;
  }
  const spans = mention.spans.map((span) => shiftSpan(edits.reduce(mapSpan, span), distance));
  return { ...mention, spans };
}
