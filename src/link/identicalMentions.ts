import { compareMentions, isDecided, type Mention } from '../model/mention';
import { isTaken } from '../model/operations';
import { plainWords } from '../text/runningText';
import { contains, countLeading, spansKey, type Span } from '../text/span';
import { isIdenticalTerm, occurrencesOf } from './occurrences';
import { regionsOf, type LinkedText } from './regions';

/**
 * The undecided mentions of the same term as `words`, in text order. With `unmarked`, it also
 * creates mentions for occurrences that have none.
 */
export function identicalMentions(
  words: string,
  document: LinkedText,
  mentions: readonly Mention[],
  { unmarked }: { unmarked: boolean },
): Mention[] {
  const { text = '' } = document;
  const identical = mentions.filter(
    (mention) => !isDecided(mention) && isIdenticalTerm(words, plainWords(text, mention.spans)),
  );
  const known = new Set(identical.map(({ spans }) => spansKey(spans)));
  const free = (unmarked ? occurrencesOf(words, text) : []).filter(
    (span) => !known.has(spansKey([span])) && !isTaken(span, mentions),
  );
  const further = inProse(free, document).map((span): Mention => ({
    spans: [span],
    status: 'TO_DISAMBIGUATE',
    meanings: [],
  }));
  return [...identical, ...further].sort(compareMentions);
}

/** Drops the spans where the matcher does not look, such as Markdown's links and code. */
function inProse(spans: Span[], document: LinkedText): Span[] {
  const regions = spans.length > 0 ? regionsOf(document) : [];
  return spans.filter((span) => {
    const region = regions.at(countLeading(regions.length, (at) => regions[at].end < span.end));
    return region !== undefined && contains(region, span);
  });
}
