import type { KnowledgeBase } from '../kb/knowledgeBase';
import { allowsCase, isFoundInTexts, type Sense } from '../kb/sense';
import { detached } from '../util/collections';
import { isAscii } from '../text/characters';
import { crossesSentences } from '../text/sentences';
import type { Span } from '../text/span';
import { keyOf } from '../text/words';
import { Scanner, type Automaton } from './automaton';
import type { KeyHits } from './keyHits';
import { fitPunctuation, punctuationOf, type Punctuation, type TermMatch } from './match';

/** The cached, context-independent result of checking one surface form against a key. */
interface Spelling {
  written: string;
  /** Empty if the case does not fit, or if the hit was a hash collision. */
  senses: Sense[];
  punctuation: Punctuation | undefined;
  /** Another surface form of the same key. */
  next: Spelling | undefined;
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
  private readonly spellings = new Map<number, Spelling>();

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
    let next = this.addFamiliar(text, keyHits, 0, terms);
    while (next < keyHits.count) {
      const term = this.verify(text, keyHits, next, region);
      if (term) {
        terms.push(term);
      }
      next = this.addFamiliar(text, keyHits, next + 1, terms);
    }
    return terms;
  }

  /**
   * The fast path, for cached spellings without punctuation. Returns the index of the first other
   * hit. It calls none of the slow path, so V8 compiles it in a moment.
   */
  private addFamiliar(text: string, keyHits: KeyHits, from: number, terms: TermMatch[]): number {
    for (let index = from; index < keyHits.count; index++) {
      const start = keyHits.startOf(index);
      const end = keyHits.endOf(index);
      const spelling = this.cached(text, start, end, keyHits.keyOf(index));
      if (!spelling || spelling.punctuation) {
        return index;
      }
      if (spelling.senses.length > 0) {
        terms.push({ start, end, senses: spelling.senses, distance: 0 });
      }
    }
    return keyHits.count;
  }

  private verify(text: string, keyHits: KeyHits, hit: number, region: Span): TermMatch | undefined {
    const start = keyHits.startOf(hit);
    const end = keyHits.endOf(hit);
    const key = keyHits.keyOf(hit);
    const { senses, punctuation } =
      this.cached(text, start, end, key) ?? this.addSpelling(text.slice(start, end), key);
    const term = { start, end, senses, distance: 0 };
    if (senses.length === 0 || (punctuation && crossesSentences(text, term))) {
      return undefined;
    }
    const fitted = punctuation ? fitPunctuation(text, term, region, punctuation) : term;
    return fitted.senses.length > 0 ? fitted : undefined;
  }

  private cached(text: string, start: number, end: number, key: number): Spelling | undefined {
    let spelling = this.spellings.get(key);
    while (spelling && !isAt(spelling.written, text, start, end)) {
      spelling = spelling.next;
    }
    return spelling;
  }

  private addSpelling(written: string, key: number): Spelling {
    const { spellings } = this;
    const spelling = this.check(written, key);
    let last = spellings.get(key);
    if (!last) {
      if (spellings.size >= MAX_KEYS) {
        spellings.clear();
      }
      spellings.set(key, spelling);
      return spelling;
    }
    for (let count = 2; last.next && count < MAX_SPELLINGS; count++) {
      last = last.next;
    }
    return (last.next = spelling);
  }

  private check(slice: string, key: number): Spelling {
    const all = this.knowledgeBase.sensesOf(key);
    const written = copyOf(slice, all);
    const senses = sensesFitting(written, all);
    return { written, senses, punctuation: punctuationOf(written, senses), next: undefined };
  }
}

/** Compares without making a substring. */
function isAt(written: string, text: string, start: number, end: number): boolean {
  return written.length === end - start && text.startsWith(written, start);
}

/** Like `detached`, but quicker for the usual spellings: a label as it is, or in lower case. */
function copyOf(slice: string, senses: Sense[]): string {
  const label = senses.length > 0 ? senses[0].text : '';
  const usual = slice === label ? label : label.toLowerCase();
  return slice === usual ? usual : detached(slice);
}

function sensesFitting(written: string, senses: Sense[]): Sense[] {
  const fitting = senses.filter((sense) => isFoundInTexts(sense) && allowsCase(sense, written));
  // Comparing with a label saves reading the key, which may be on disk.
  return fitting.length > 0 && haveSameKey(fitting[0].text, written) ? fitting : [];
}

function haveSameKey(a: string, b: string): boolean {
  return (a.toLowerCase() === b.toLowerCase() && isAscii(a) && isAscii(b)) || keyOf(a) === keyOf(b);
}
