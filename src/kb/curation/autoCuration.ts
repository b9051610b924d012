import { Kind, kindOf } from '../../text/characters';
import { isCommonWord, isFunctionWord } from './english';
import type { Entry } from './lexicon';

/**
 * Holds back a label that is more often something else in a text. Little is hidden outright, and a
 * concept's own name only if it is a word such as "the".
 */
export function autoCurate(sense: Entry): void {
  const { key, mayBeEnglish } = sense;
  // Only a single word or a number is ever held back, and most labels are neither.
  if (key.includes(' ') && !isLetterOrNumber(key)) {
    return;
  }
  const isName = sense.scope === 'name' && sense.origin === 'source';
  const isInCapitals = sense.caseSensitive && !/\p{Ll}/u.test(sense.text);
  const isEnglishWord = mayBeEnglish && !isInCapitals;
  if (isEnglishWord && isFunctionWord(key)) {
    sense.linkOnly = true;
  } else if (isLetterOrNumber(key)) {
    sense.linkOnly ||= !isName || isFunctionWord(key);
    sense.confidence = 'POSSIBLE';
  } else if (!isName && (/^[a-z]{2}$/.test(key) || (isEnglishWord && isCommonWord(key)))) {
    sense.confidence = 'POSSIBLE';
  }
}

/** One character of a script without spaces is a whole word, and does not count. */
function isLetterOrNumber(key: string): boolean {
  return (
    /^[\d ]+$/.test(key) || (key.length === 1 && (kindOf(key) !== Kind.single || /[+#]/.test(key)))
  );
}
