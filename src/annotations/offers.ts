// What the number keys offer for a mention in a text: links for its words, and then longer spans.
import { isFunctionWord } from '../kb/curation/english';
import { MAX_CHOICES, type Choice, type ChoicesRequest } from '../link/choices';
import { isDecided, type Mention } from '../model/mention';
import { isTaken } from '../model/operations';
import { grow, type Side } from '../text/resize';
import { plainWords } from '../text/runningText';
import { extent, spansKey, type Span } from '../text/span';
import { wordsOf } from '../text/words';
import type { AnnotatedFile } from './annotatedFile';
import { resized } from './deciding';
import { choicesRequestFor } from './passage';

/** A suggestion most often lacks a word or two before it, or one after it. */
const GROWTHS: Side[][] = [['left'], ['left', 'left'], ['right']];
/** What may stand between the words of a longer span. */
const JOINED = /^[\p{L}\p{M}\p{N} '’/\-\u2010-\u2013]*$/u;
/** The hover shows this many candidates with their numbers, so those keep them. */
const MIN_LINKS = 6;

export interface Offer extends Choice {
  /** Present if the mention gets these spans with the link. */
  spans?: Span[];
}

/** The linker, in this thread or in another. */
export interface OfferSource {
  choicesFor(request: ChoicesRequest): Choice[] | Promise<Choice[]>;
  readMarked(text: string, spans: Span[]): Promise<{ mention: Mention; areKnown: boolean }>;
}

/** Only an open term that the text shows gets longer spans, and only `withSpans`. */
export async function offersFor(
  file: AnnotatedFile,
  mention: Mention,
  source: OfferSource,
  { withSpans }: { withSpans: boolean },
): Promise<Offer[]> {
  const [choices, ...readings] = await Promise.all([
    source.choicesFor(choicesRequestFor(file, mention)),
    ...(withSpans ? longerSpans(file, mention) : []).map((spans) =>
      read(file, mention, spans, source),
    ),
  ]);
  const longer = readings.filter((offer) => offer !== undefined);
  const candidates = choices.filter(({ basis }) => basis === 'candidate').length;
  const room = Math.max(MIN_LINKS, candidates, MAX_CHOICES - longer.length);
  return [...choices.slice(0, room), ...longer, ...choices.slice(room)];
}

function longerSpans(file: AnnotatedFile, mention: Mention): Span[][] {
  const { currentText: text } = file;
  const { start } = extent(mention.spans);
  const isShown = file
    .shownNear({ start, end: start })
    .some((one) => spansKey(one.spans) === spansKey(mention.spans));
  return (isShown && !isDecided(mention) ? GROWTHS : []).flatMap((sides) => {
    const spans = sides.reduce<Span[] | undefined>(
      (own, side) => own && grow(text, own, side),
      mention.spans,
    );
    if (!spans) {
      return [];
    }
    const whole = extent(spans);
    const decided = file.shownNear(whole).filter(isDecided);
    return isPhrase(plainWords(text, spans), plainWords(text, mention.spans), sides[0]) &&
      !isTaken(whole, decided)
      ? [spans]
      : [];
  });
}

/** Whether the new words follow on without punctuation, and the outer one has a meaning of its own. */
function isPhrase(longer: string, words: string, side: Side): boolean {
  const added = side === 'left' ? longer.slice(0, -words.length) : longer.slice(words.length);
  const outer = wordsOf(added).at(side === 'left' ? 0 : -1);
  return JOINED.test(added) && outer !== undefined && !isFunctionWord(outer.folded);
}

/** The link that the mention would get if it were resized. */
async function read(
  file: AnnotatedFile,
  mention: Mention,
  spans: Span[],
  source: OfferSource,
): Promise<Offer | undefined> {
  const fields = await resized(file, mention, spans, () =>
    source.readMarked(file.currentText, spans),
  );
  const { link, className } = { ...mention, ...fields };
  return link && { link, className, spans, basis: 'longer' };
}
