import { compareMentions, isDecided, type Mention } from '../model/mention';
import { isTaken } from '../model/operations';
import { plainWords } from '../text/runningText';
import { spansKey } from '../text/span';
import { isIdenticalTerm, occurrencesOf } from './occurrences';

/**
 * The undecided mentions of the same term as `words`, in text order. With `unmarked`, it also
 * creates mentions for occurrences that have none.
 */
export function identicalMentions(
  words: string,
  text: string,
  mentions: readonly Mention[],
  { unmarked }: { unmarked: boolean },
): Mention[] {
  const identical = mentions.filter(
    (mention) => !isDecided(mention) && isIdenticalTerm(words, plainWords(text, mention.spans)),
  );
  const known = new Set(identical.map(({ spans }) => spansKey(spans)));
  const further = (unmarked ? occurrencesOf(words, text) : [])
    .filter((span) => !known.has(spansKey([span])) && !isTaken(span, mentions))
    .map((span): Mention => ({ spans: [span], status: 'TO_DISAMBIGUATE', meanings: [] }));
  return [...identical, ...further].sort(compareMentions);
}
