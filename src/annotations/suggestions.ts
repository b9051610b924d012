import { isDeepStrictEqual } from 'node:util';
import { compareMentions, type Mention } from '../model/mention';
import { withSuggestions } from '../model/withSuggestions';
import type { EditRun } from '../text/editRun';
import { changes, mapSpan, shiftSpan } from '../text/edits';
import { extent, overlaps, spansKey, touches, union, type Span } from '../text/span';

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
  /** In text order. Absent until the text has been linked. */
  private mentions?: readonly Mention[];
  private nested?: boolean;
  /** The spans of the term that the next key will decide. */
  private focus?: Span[];
  /** The suggestion in focus as it was shown, so that a key decides what the user has seen. */
  private held?: Mention;

  get hasLinked(): boolean {
    return this.mentions !== undefined;
  }

  /** Returns the stored mentions and the suggestions that those leave visible, in text order. */
  under(stored: readonly Mention[]): Mention[] {
    const { held, mentions = [], nested } = this;
    const suggested = held ? withSuggestions([held], mentions, { nested }) : mentions;
    return withSuggestions(stored, suggested, { nested });
  }

  replace({ mentions, near, nested, keepsFocus }: SuggestedMentions): Span | undefined {
    const old = this.mentions ?? [];
    const replaced = near ? replacedBy(mentions, near, old) : old;
    if (near && isDeepStrictEqual(replaced, mentions)) {
      return undefined;
    }
    this.held = keepsFocus ? (this.held ?? old.find((one) => this.isInFocus(one))) : undefined;
    this.nested = nested;
    if (!near) {
      this.mentions = mentions;
      return WHOLE_TEXT;
    }
    const gone = new Set(replaced);
    this.mentions = [...old.filter((one) => !gone.has(one)), ...mentions].sort(compareMentions);
    return rangeOf([...replaced, ...mentions].flatMap(({ spans }) => spans));
  }

  /** Moves the suggestions along with edits, and drops those whose words change. True if any was dropped. */
  follow(run: EditRun): boolean {
    const { mentions, held } = this;
    this.mentions = mentions?.map((one) => moved(one, run)).filter((one) => one !== undefined);
    this.held = undefined;
    return held !== undefined || this.mentions?.length !== mentions?.length;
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
    this.mentions = this.held = undefined;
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

/** The old suggestions that touch the part that was linked, or that overlap a new one. */
function replacedBy(found: readonly Mention[], near: Span, old: readonly Mention[]): Mention[] {
  const reach = rangeOf([near, ...found.flatMap(({ spans }) => spans)]) ?? near;
  return old.filter(({ spans }) => {
    const whole = extent(spans);
    return touches(whole, near) || overlaps(whole, reach);
  });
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
