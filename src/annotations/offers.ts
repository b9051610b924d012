// What the number keys offer for a mention in a text: links for its words, and then longer spans.
import { isFunctionWord } from '../kb/curation/english';
import { MAX_CHOICES, type Choice, type ChoicesRequest } from '../link/choices';
import { isDecided, linkedIds, type Mention } from '../model/mention';
import { isProtected, isTaken } from '../model/operations';
import { grow, type Side } from '../text/resize';
import { plainWords } from '../text/runningText';
import { extent, spansKey, type Span } from '../text/span';
import { wordsOf } from '../text/words';
import type { AnnotatedFile } from './annotatedFile';
import { resized } from './deciding';
import {
  choicesRequestFor,
  markedAt,
  passageAround,
  type MarkedWords,
  type Passage,
} from './passage';

/** A suggestion most often lacks a word or two before it, or one after it. */
const GROWTHS: Side[][] = [['left'], ['left', 'left'], ['right']];
/** What may stand between the words of a longer span. */
const JOINED = /^[\p{L}\p{M}\p{N} '’/\-\u2010-\u2013]*$/u;

export interface Offer extends Choice {
  /** Present if the mention gets these spans with the link. */
  spans?: Span[];
}

/** The linker's choices, and what it makes of some longer spans. One message carries all, to spare the editor's thread. */
export interface OfferAnswer {
  choices: Choice[];
  readings: MarkedWords[];
}

export type AskLinker = (
  request: ChoicesRequest,
  longer: Passage[],
) => OfferAnswer | Promise<OfferAnswer>;

/** Only an open term that the text shows gets longer spans, and only `withSpans`. */
export async function offersFor(
  file: AnnotatedFile,
  mention: Mention,
  ask: AskLinker,
  { withSpans }: { withSpans: boolean },
): Promise<Offer[]> {
  const grown = withSpans && isOpenTerm(file, mention) ? longerSpans(file, mention) : [];
  const passages = grown.map((spans) => passageAround(file.currentText, spans));
  const { choices, readings } = await ask(choicesRequestFor(file, mention), passages);
  const longer = readings.flatMap((reading, index): Offer[] => {
    const spans = grown[index];
    const { link, className } = { ...mention, ...resized(file, mention, markedAt(spans, reading)) };
    return link ? [{ link, className, spans, basis: 'longer' }] : [];
  });
  // The leading candidates keep the numbers that the hover gives them.
  const leading = choices.findIndex(({ basis }) => basis !== 'candidate');
  const room = leading < 0 ? choices.length : Math.max(leading, MAX_CHOICES - longer.length);
  return [...choices.slice(0, room), ...longer, ...choices.slice(room)];
}

/**
 * The rows of Choose Meaning before any search: composite links, and then single concepts with the
 * current ones first. A current concept that is no choice by itself has none.
 */
export function listedOffers(mention: Mention, offers: Offer[]) {
  const isReviewed = mention.status === 'REVIEWED';
  const links = offers.filter(({ spans }) => !spans);
  // Enter must keep a decision as it is, and similar words are too weak a reason to come first.
  const composites = links
    .filter((offer) => linkedIds(offer).length > 1)
    .filter(({ basis }) =>
      isReviewed ? basis === 'current' : basis !== 'similar' && basis !== 'text',
    );
  const single = new Map(
    links.filter((one) => linkedIds(one).length === 1).map((one) => [linkedIds(one)[0], one]),
  );
  const current = linkedIds(mention).filter(
    (id) => isReviewed || single.get(id)?.basis !== 'candidate',
  );
  const ids = [...new Set([...current, ...single.keys()])];
  return { composites, concepts: ids.map((id) => ({ id, offer: single.get(id) })) };
}

function isOpenTerm(file: AnnotatedFile, mention: Mention): boolean {
  const near = file.shownNear(mention.spans[0]);
  return (
    !isDecided(mention) && near.some(({ spans }) => spansKey(spans) === spansKey(mention.spans))
  );
}

function longerSpans(file: AnnotatedFile, { spans: own }: Mention): Span[][] {
  const { currentText: text } = file;
  const isFree = (whole: Span) => {
    const others = file.shownNear(whole).filter(({ spans }) => spansKey(spans) !== spansKey(own));
    return !isTaken(whole, others.filter(isProtected));
  };
  return GROWTHS.flatMap((sides) => {
    const spans = sides.reduce<Span[] | undefined>(
      (sofar, side) => sofar && grow(text, sofar, side),
      own,
    );
    const fits = spans && isPhrase(plainWords(text, spans), plainWords(text, own), sides[0]);
    return fits && isFree(extent(spans)) ? [spans] : [];
  });
}

/** Whether the new words follow on without punctuation, and the outer one has a meaning of its own. */
function isPhrase(longer: string, words: string, side: Side): boolean {
  const added = side === 'left' ? longer.slice(0, -words.length) : longer.slice(words.length);
  const outer = wordsOf(added).at(side === 'left' ? 0 : -1);
  return JOINED.test(added) && outer !== undefined && !isFunctionWord(outer.folded);
}
