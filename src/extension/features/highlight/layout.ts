// Computes the underlines and brackets of mentions, without the editor's API.
import type { Mention } from '../../../model/mention';
import { concatMap, memoizeWeakly } from '../../../util/collections';
import { subtract } from '../../../text/regions';
import { countLeading, extent, touches, type Span } from '../../../text/span';

/** Overlapping mentions get different brackets, so that their ends can be told apart. */
const BRACKETS = ['⟦⟧', '⟨⟩', '«»'];
const GAP = '…';
const NIL = '∅';

export interface Layout {
  /** Where mentions overlap only the shortest is underlined, so that no line covers another. */
  lines: { mention: Mention; spans: Span[] }[];
  /** The marks before and after the character at an offset. */
  before: Map<number, string>;
  after: Map<number, string>;
}

const reachOf = memoizeWeakly(furthestEnds);

/** The mentions that touch a span, by binary search in a list in text order. */
export function mentionsNear(mentions: readonly Mention[], span: Span): Mention[] {
  const reach = reachOf(mentions);
  const { length } = mentions;
  const first = countLeading(length, (index) => reach[index] < span.start);
  const last = countLeading(length, (index) => mentions[index].spans[0].start <= span.end);
  return mentions.slice(first, last).filter(({ spans }) => touches(extent(spans), span));
}

function furthestEnds(mentions: readonly Mention[]): number[] {
  let furthest = 0;
  return mentions.map(({ spans }) => (furthest = Math.max(furthest, extent(spans).end)));
}

/** The mentions are in text order, outer ones first. */
export function layOut(mentions: readonly Mention[]): Layout {
  const layout: Layout = { lines: [], before: new Map(), after: new Map() };
  // A rejection is struck through, so it does not compete for the underline.
  const underlined = mentions.filter(({ status }) => status !== 'REJECTED');
  const pairs = new Map<Mention, string>();
  for (const mention of mentions) {
    if (mention.status === 'REJECTED') {
      layout.lines.push({ mention, spans: mention.spans });
      continue;
    }
    const others = mentionsNear(underlined, extent(mention.spans)).filter(
      (other) => other !== mention,
    );
    const shorter = others.filter((other) => isOnTop(other, mention));
    const covered = concatMap(shorter, ({ spans }) => spans);
    layout.lines.push({
      mention,
      spans: covered.length > 0 ? subtract(mention.spans, covered) : mention.spans,
    });
    if (others.length > 0 || mention.spans.length > 1) {
      const taken = others.map((other) => pairs.get(other));
      pairs.set(mention, BRACKETS.find((pair) => !taken.includes(pair)) ?? BRACKETS[0]);
    }
    addMarks(layout, mention, pairs.get(mention));
  }
  return layout;
}

function isOnTop(a: Mention, b: Mention): boolean {
  return (lengthOf(a) - lengthOf(b) || b.spans[0].start - a.spans[0].start) < 0;
}

function lengthOf({ spans }: Mention): number {
  const { start, end } = extent(spans);
  return end - start;
}

function addMarks({ before, after }: Layout, { spans, link }: Mention, pair = ''): void {
  const [open = '', close = ''] = pair;
  const ending = link?.kind === 'nil' ? NIL + close : close;
  spans.forEach(({ start, end }, index) => {
    const lead = index === 0 ? open : GAP;
    const trail = index === spans.length - 1 ? ending : GAP;
    if (lead) {
      before.set(start, (before.get(start) ?? '') + lead);
    }
    if (trail) {
      after.set(end - 1, trail + (after.get(end - 1) ?? ''));
    }
  });
}
