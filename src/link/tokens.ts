import { WordBatch } from '../match/wordBatch';
import { endsSentence } from '../text/sentences';
import { countLeading, type Span } from '../text/span';
import type { Word } from '../text/words';
import { unitAt } from '../util/strings';
import { lexiconOf, type Lexeme } from './approximate/lexicon';
import type { StemIndex } from './approximate/stemIndex';

/** A word in a text. The fields use `declare`, which saves V8 from initialising each one twice. */
export class Token implements Word {
  declare readonly start: number;
  declare readonly end: number;
  /** The text between the previous word and this one. Undefined at the start of a sentence. */
  declare readonly gap: string | undefined;
  declare readonly lexeme: Lexeme;

  constructor(start: number, end: number, gap: string | undefined, lexeme: Lexeme) {
    this.start = start;
    this.end = end;
    this.gap = gap;
    this.lexeme = lexeme;
  }

  get folded(): string {
    return this.lexeme.folded;
  }

  get stem(): string {
    return this.lexeme.stem;
  }
}

const JOINT = /^[\s'’\-\u2010-\u2013]*$/;

const batch = new WordBatch(1024);

/** Splits the regions of a text into tokens, each with its lexeme and the gap before it. */
export function tokenize(text: string, regions: Span[], index: StemIndex): Token[] {
  const lexicon = lexiconOf(index);
  const tokens: Token[] = [];
  for (const region of regions) {
    let previous: Token | undefined;
    do {
      batch.read(text, previous?.end ?? region.start, region.end);
      for (let word = 0; word < batch.count; word++) {
        const start = batch.startOf(word);
        const end = batch.endOf(word);
        const lexeme = lexicon.at(text, start, end, batch.hashOf(word));
        const gap = previous && gapBetween(text, previous, start);
        previous = new Token(start, end, gap, lexeme);
        tokens.push(previous);
      }
    } while (batch.count === batch.capacity);
  }
  return tokens;
}

function gapBetween(text: string, before: Span, start: number): string | undefined {
  // A fast path: about 80% of gaps are a single space.
  if (start === before.end + 1 && unitAt(text, before.end) === 0x20) {
    return ' ';
  }
  return endsSentence(text, before, start) ? undefined : text.slice(before.end, start);
}

/**
 * Whether a token continues the phrase before it, with only spaces, hyphens or apostrophes between.
 */
export function isJoined(token: Token | undefined): token is Token {
  return token?.gap !== undefined && (token.gap === ' ' || JOINT.test(token.gap));
}

/** The range of tokens that overlap a span. `to` is exclusive. */
export function tokensIn(
  tokens: readonly Token[],
  { start, end }: Span,
): [from: number, to: number] {
  return [
    countLeading(tokens.length, (index) => tokens[index].end <= start),
    countLeading(tokens.length, (index) => tokens[index].start < end),
  ];
}
