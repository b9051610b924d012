import { Kind, kindOf } from '../../text/characters';
import { isCommonWord, isFunctionWord } from './english';
import type { Entry } from './lexicon';

/**
 * Demotes a label that usually means something else in running text, such as a number or a common
 * word. Most only get a lower confidence. A preferred name is hidden only if it is a function word
 * such as "the".
 */
export function autoCurate(sense: Entry): void {
  const { key, mayBeEnglish } = sense;
  // A fast exit: only single words and numbers are ever demoted.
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

/**
 * A single character of a script without spaces is a whole word, so it does not count as a letter.
 */
function isLetterOrNumber(key: string): boolean {
  return (
    /^[\d ]+$/.test(key) || (key.length === 1 && (kindOf(key) !== Kind.single || /[+#]/.test(key)))
  );
}
