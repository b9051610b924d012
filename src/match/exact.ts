import type { KnowledgeBase } from '../kb/knowledgeBase';
import { keyAt } from '../kb/packed';
import { allowsCase, isFoundInTexts, type Sense } from '../kb/sense';
import { detached } from '../util/collections';
import { endsSentence } from '../text/sentences';
import type { Span } from '../text/span';
import { keyOf, WordReader } from '../text/words';
import { Scanner, type Automaton, type KeyHit } from './automaton';
import { fitPunctuation, punctuationOf, type Punctuation, type TermMatch } from './match';

/** The cached, context-independent result of checking one surface form against a key. */
interface Spelling {
  written: string;
  /** Empty if the case does not fit, or if the hit was a hash collision. */
  senses: Sense[];
  punctuation: Punctuation | undefined;
}

/** The most surface forms that are cached for one key. */
const MAX_SPELLINGS = 8;
/** The cache is cleared when it holds this many keys. */
const MAX_KEYS = 50_000;

/** Finds the exact occurrences of labels, by verifying the automaton's hits. */
export class ExactMatcher {
  private readonly scanner: Scanner;
  /**
   * A cache by key. Most labels occur in one or two surface forms, so each is verified only once.
   */
  private readonly spellings = new Map<number, Spelling[]>();

  constructor(
    private readonly knowledgeBase: KnowledgeBase,
    automaton: Automaton,
  ) {
    this.scanner = new Scanner(automaton);
  }

  /**
   * Returns all matches in a region, including nested and overlapping ones. None crosses a
   * sentence.
   */
  match(text: string, region: Span, keyHits = this.scanner.scan(text, region)): TermMatch[] {
    const terms: TermMatch[] = [];
    for (const keyHit of keyHits) {
      const { senses, punctuation } = this.spellingOf(text, keyHit);
      if (senses.length === 0) {
        continue;
      }
      const term = { start: keyHit.start, end: keyHit.end, senses, distance: 0 };
      if (!punctuation) {
        terms.push(term);
      } else if (!crossesSentences(text, term)) {
        const fitted = fitPunctuation(text, term, region, punctuation);
        if (fitted.senses.length > 0) {
          terms.push(fitted);
        }
      }
    }
    return terms;
  }

  private spellingOf(text: string, { start, end, key }: KeyHit): Spelling {
    const written = text.slice(start, end);
    const spellings = this.spellingsOf(key);
    for (const spelling of spellings) {
      if (spelling.written === written) {
        return spelling;
      }
    }
    const spelling = this.check(detached(written), key);
    spellings[Math.min(spellings.length, MAX_SPELLINGS - 1)] = spelling;
    return spelling;
  }

  /** Avoids `memoize`, whose new closure for each matcher would make V8 recompile the hot loop. */
  private spellingsOf(key: number): Spelling[] {
    let spellings = this.spellings.get(key);
    if (!spellings) {
      if (this.spellings.size >= MAX_KEYS) {
        this.spellings.clear();
      }
      this.spellings.set(key, (spellings = []));
    }
    return spellings;
  }

  private check(written: string, key: number): Spelling {
    const isKey = keyOf(written) === keyAt(this.knowledgeBase.compiled.labels.keys, key);
    const senses = (isKey ? this.knowledgeBase.sensesOf(key) : []).filter(
      (sense) => isFoundInTexts(sense) && allowsCase(sense, written),
    );
    return { written, senses, punctuation: punctuationOf(written, senses) };
  }
}

function crossesSentences(text: string, { start, end }: Span): boolean {
  let previous: Span | undefined;
  for (const reader = new WordReader(text, start, end); reader.next();) {
    if (previous && endsSentence(text, previous, reader.start)) {
      return true;
    }
    previous = { start: reader.start, end: reader.end };
  }
  return false;
}
