// Detects how a BioC document counts offsets. The unit determines the gaps between passages, so
// this must happen before mentions are placed.
import { withLineFeeds } from '../../text/offsets';
import { quote, type Span } from '../../text/span';
import { declaredConvention, type OffsetConvention, type Unit } from '../offsetConventions';
import { layOut, type Layout, type Place } from './layout';
import { levelsOf, type BiocAnnotation, type BiocDocument, type BiocSentence } from './records';

/** An annotation with the passage or sentence that contains it, if any. */
interface Held {
  annotation: BiocAnnotation;
  holder?: BiocSentence;
}

interface Located {
  annotation: BiocAnnotation;
  /** Offsets from the start of the assembled text, in the file's unit. */
  spans: Span[];
  place?: Place;
}

export interface Interpretation {
  unit: Unit;
  layout: Layout;
  located: Located[];
  /** Messages about what was repaired. */
  notices: string[];
  /** How badly this interpretation fits the file. 0 is a perfect fit. */
  cost: number;
}

/** The specification requires bytes, but most tools count code points, and Java tools UTF-16. */
const UNITS: Unit[] = ['codePoints', 'bytes', 'utf16'];

/**
 * An XML parser converts CRLF to LF, so the text may differ from the one that the offsets count.
 */
const LINE_BREAKS = [
  { rewrite: (text: string) => text },
  {
    rewrite: (text: string) => text.replace(/\r?\n/g, '\r\n'),
    notice: 'the offsets count each line break as CRLF; the text is read with CRLF',
  },
  {
    rewrite: withLineFeeds,
    notice: 'the offsets count CRLF as one character; the text is read with LF',
  },
];

interface Anchor {
  /** Returns the amount to add to the offsets of annotations in this passage or sentence. */
  shift: (holder: BiocSentence, place: Place) => number;
  isRelative?: boolean;
}

const ANCHORS: Anchor[] = [
  { shift: () => 0 },
  // If a passage had to be moved, its annotations move with it.
  { shift: (holder, place) => place.offset - (holder.offset ?? 0) },
  { shift: (_, place) => place.offset, isRelative: true },
];

const RELATIVE = 'the offsets start again in each sentence or passage; they are corrected';
const REPEATED = 'annotations that are repeated in several passages are read once';
const MOVED = 'passages or sentences overlap by their offsets; each is put after the one before';

/**
 * Returns the interpretation of the offsets that fits best, or undefined if the gaps are too long
 * in all of them. Ties go to `likelyUnit`, then to the simpler interpretation.
 */
export function interpret(document: BiocDocument, likelyUnit: Unit): Interpretation | undefined {
  let best: Interpretation | undefined;
  for (const interpretation of interpretations(document, likelyUnit)) {
    if (!best || interpretation.cost < best.cost) {
      best = interpretation;
    }
    if (best.cost === 0) {
      break;
    }
  }
  return best;
}

function* interpretations(document: BiocDocument, likelyUnit: Unit): Generator<Interpretation> {
  const all = heldAnnotations(document);
  const once = withoutRepeats(all);
  for (const { rewrite, notice } of LINE_BREAKS) {
    for (const unit of new Set([likelyUnit, ...UNITS])) {
      const layout = layOut(document.passages, unit, rewrite);
      if (!layout) {
        continue;
      }
      const convention = declaredConvention(layout.text, unit);
      for (const anchor of ANCHORS) {
        // Remove duplicates only for absolute offsets: equal relative offsets are different places.
        const held = anchor === ANCHORS[0] ? once : all;
        const located = held.map((each) => locate(each, anchor, layout));
        const notices = [
          notice,
          anchor.isRelative && RELATIVE,
          held.length < all.length && REPEATED,
          layout.moved.length > 0 && MOVED,
        ].filter((each) => typeof each === 'string');
        const misfits = located.reduce(
          (sum, each) => sum + misfit(each, layout.text, convention),
          0,
        );
        yield { unit, layout, located, notices, cost: misfits + layout.moved.length };
      }
    }
  }
}

/** Whether an annotation marks words, rather than describing its passage or document. */
export function isMention({ locations, text }: BiocAnnotation): boolean {
  return locations.some(({ start, end }) => start < end || Boolean(text));
}

function heldAnnotations(document: BiocDocument): Held[] {
  return levelsOf(document).flatMap((level) => {
    const holder = level === document ? undefined : level;
    return level.annotations.filter(isMention).map((annotation) => ({ annotation, holder }));
  });
}

/**
 * Removes duplicates, keeping the copy in the right passage. DNorm repeats all of a document's
 * annotations in each passage.
 */
function withoutRepeats(all: Held[]): Held[] {
  const kept: Held[] = [];
  const indexes = new Map<string, number>();
  for (const held of all) {
    const { id, infons, locations, text } = held.annotation;
    const key = JSON.stringify([id, infons, locations, text]);
    const index = indexes.get(key);
    if (index === undefined || kept[index].holder === held.holder) {
      indexes.set(key, kept.push(held) - 1);
    } else if ((held.holder?.offset ?? Infinity) <= locations[0].start) {
      kept[index] = held;
    }
  }
  return kept;
}

function locate({ annotation, holder }: Held, anchor: Anchor, { places }: Layout): Located {
  const place = holder && places.get(holder);
  const shift = holder && place ? anchor.shift(holder, place) : 0;
  const spans = annotation.locations.map(({ start, end }) => ({
    start: start + shift,
    end: end + shift,
  }));
  return { annotation, spans, place };
}

/**
 * Returns a penalty: 2 for covering the wrong words, 1 for lying outside the passage or sentence.
 */
function misfit(
  { annotation, spans, place }: Located,
  text: string,
  convention: OffsetConvention,
): number {
  const placed = spans.map((span) => convention.toText(span, undefined));
  const isBeyond = placed.some(({ start, end }) => start < 0 || end > text.length);
  if (isBeyond || (annotation.text && !isQuoted(text, placed, annotation.text))) {
    return 2;
  }
  return place && (placed[0].start < place.start || placed[0].start >= place.end) ? 1 : 0;
}

/**
 * Whether the spans match the quote. Tools join the parts of a discontinuous mention in many ways.
 */
function isQuoted(text: string, spans: Span[], quoted: string): boolean {
  const words = withLineFeeds(quoted);
  return spans.length === 1
    ? withLineFeeds(quote(text, spans)) === words
    : spans.every((span) => words.includes(withLineFeeds(quote(text, [span]))));
}
