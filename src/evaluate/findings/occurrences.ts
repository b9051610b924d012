import { WordReader, wordsOf } from '../../text/words';
import { groupBy } from '../../util/collections';
import { isAbbreviation } from '../causes/wording';

/** Counts each phrase in the texts, and all their words. Case matters only in an abbreviation. */
export function countOccurrences(phrases: string[], texts: Iterable<string>) {
  const wanted = phrases.map((phrase) => ({
    words: wordsOf(phrase).map(({ folded }) => folded),
    exact: isAbbreviation(phrase) && /^[\p{L}\p{N}]+$/u.test(phrase) ? phrase : undefined,
    count: 0,
  }));
  const byLastWord = groupBy(wanted, ({ words }) => words.at(-1));
  let total = 0;
  for (const text of texts) {
    const reader = new WordReader(text);
    const read: string[] = [];
    while (reader.next()) {
      const word = reader.folded();
      read.push(word);
      for (const phrase of byLastWord.get(word) ?? []) {
        const from = read.length - phrase.words.length;
        const isHere = phrase.exact
          ? text.startsWith(phrase.exact, reader.start)
          : phrase.words.every((one, index) => one === read[from + index]);
        phrase.count += Number(isHere);
      }
    }
    total += read.length;
  }
  return { counts: wanted.map(({ count }) => count), total };
}
