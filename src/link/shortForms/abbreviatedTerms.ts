// Terms of which an abbreviation is a part: "ES cells", and "embryonic stem (ES) cells".
import { contains, quote, type Span } from '../../text/span';
import { sensesOfPhrase } from '../candidates';
import { draftOn, newDraft } from '../drafts';
import { interpretAs } from '../interpret';
import { listStyleOf } from '../listStyle';
import type { Draft, Resources, Work } from '../work';
import type { Place } from './place';

/** Makes drafts of the longest term around each use. */
export function draftsOfAbbreviatedTerms(
  places: Place[],
  work: Work,
  resources: Resources,
): Draft[] {
  const { text } = work;
  const drafts: Draft[] = [];
  let done = -1;
  for (const place of places) {
    if (place.kind !== 'abbreviated' || place.evidence[0].start === done) {
      continue;
    }
    const [use, long] = place.evidence;
    const words = spelledOut(place, text);
    const how = `The text defines “${quote(text, [use])}”, so the words stand for “${words}”.`;
    const senses = sensesOfPhrase(resources, words);
    const found = interpretAs('abbreviated-term', how, resources.knowledgeBase, senses, words);
    if (found) {
      done = use.start;
      const isGapped = contains(place.span, long) && listStyleOf(resources) === 'gapped';
      if (isGapped) {
        drafts.push(...withGaps(place, text).map((spans) => newDraft(spans, words, found)));
      } else if (!draftOn(work.drafts, place.span)) {
        drafts.push(newDraft([{ ...place.span }], words, found));
      }
    }
  }
  return drafts;
}

function spelledOut({ span, evidence: [use, long] }: Place, text: string): string {
  const after = text.slice(use.end, span.end);
  return contains(span, long)
    ? text.slice(span.start, long.end) + after.slice(1)
    : text.slice(span.start, use.start) + quote(text, [long]) + after;
}

/** "embryonic stem … cells" and "ES … cells". */
function withGaps({ span, evidence: [use, long] }: Place, text: string): Span[][] {
  const start = use.end + text.slice(use.end, span.end).search(/[^)\]\s-]/);
  return [{ start: span.start, end: long.end }, { ...use }].map((own) => [
    own,
    { start, end: span.end },
  ]);
}
