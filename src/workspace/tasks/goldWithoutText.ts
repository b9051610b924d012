// Scores a system that has a text against a gold that has only offsets and quoted words.
import { skipMisplaced, type FaultListener } from '../../formats/placing';
import { TextPlacer } from '../../formats/textPlacer';
import type { Document } from '../../model/document';
import { isPlaced, type Mention } from '../../model/mention';
import { shiftSpan } from '../../text/edits';
import { Offsets } from '../../text/offsets';
import { countLeading, extent, quote, spansKey, type Span } from '../../text/span';
import { shorten } from '../../util/strings';

/** A gold mention's offsets, and the place of its words in the system's text. */
interface Found {
  written: Span[];
  placed: Span[];
}

/**
 * The system's document, if its text has the gold's words at the gold's offsets. Otherwise a copy
 * without the text, whose offsets count as the gold's do. The gold is never changed to suit a system.
 */
export function inQuotedOffsets(
  system: Document,
  gold: Document[],
  listener: FaultListener,
): Document {
  const { text = '' } = system;
  const offsets = new Offsets(text, 'codePoints');
  const { found, missed } = findGold(gold, text);
  const isInPlace = ({ written, placed }: Found) =>
    spansKey(written) === spansKey(placed.map((span) => offsets.toFile(span)));
  if (missed.size === 0 && found.every(isInPlace)) {
    return system;
  }
  const line = system.mentions[0]?.sourceLine;
  listener.warn(line, `the gold's offsets do not cover its quoted words in "${system.id}"`);
  const asGoldCounts = goldCounter(found, offsets);
  const mentions = system.mentions.flatMap((mention) => {
    if (!isPlaced(mention)) {
      return [mention];
    }
    const [spans, quoted] = [asGoldCounts(mention.spans), quote(text, mention.spans)];
    const other = missed.get(spansKey(spans));
    if (other === undefined) {
      return [{ ...mention, spans, quoted }];
    }
    const message = `the offsets cover "${shorten(quoted)}", but "${shorten(other)}" in the gold`;
    return skipMisplaced({ ...mention, spans }, message, listener);
  });
  const source = { annotationPath: system.source?.annotationPath };
  return { id: system.id, sections: [], mentions, metadata: system.metadata, source };
}

/** `missed` has the quoted words that the text lacks, by their offsets. */
function findGold(gold: Document[], text: string) {
  const all = gold.flatMap(({ mentions }) => mentions);
  // `sourceLine` serves as an index here, since placing copies the mentions.
  const numbered = all.map((mention, index): Mention => ({ ...mention, sourceLine: index }));
  const { mentions } = new TextPlacer(() => undefined).giveText(
    { ...gold[0], mentions: numbered },
    text,
  );
  const places = new Map(mentions.map(({ sourceLine, spans }) => [sourceLine, spans]));
  const found: Found[] = [];
  const missed = new Map<string, string>();
  for (const [index, { spans, quoted }] of all.entries()) {
    const placed = places.get(index);
    if (placed) {
      found.push({ written: spans, placed });
    } else if (quoted !== undefined) {
      missed.set(spansKey(spans), quoted);
    }
  }
  return { found, missed };
}

/** Spans on a gold mention get its offsets. Others move as far as the gold mention before them. */
function goldCounter(found: Found[], offsets: Offsets): (spans: Span[]) => Span[] {
  const exact = new Map(found.map(({ written, placed }) => [spansKey(placed), written]));
  const inOrder = found.toSorted((a, b) => a.placed[0].start - b.placed[0].start);
  return (spans) => {
    const before = countLeading(inOrder.length, (at) => {
      return inOrder[at].placed[0].start <= spans[0].start;
    });
    const near = inOrder.at(Math.max(0, before - 1));
    const distance = near ? near.written[0].start - offsets.toFile(extent(near.placed)).start : 0;
    const inFile = spans.map((span) => offsets.toFile(span));
    const moved = Math.max(distance, -inFile[0].start);
    return exact.get(spansKey(spans)) ?? inFile.map((span) => shiftSpan(span, moved));
  };
}
