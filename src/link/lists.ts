// Finds the spans that may be coordinations such as "lung and liver cancer". It filters cheaply by
// single words, because analysing a coordination is slow.
import type { Span } from '../text/span';
import { mayBeLabel, type Lexeme } from './approximate/lexicon';
import type { StemIndex } from './approximate/stemIndex';
import { isJoined, tokensIn, type Token } from './tokens';

/** How many words a coordination may extend beyond a mention, on either side. */
const REACH = 7;

/**
 * The spans that extend a mention across a conjunction and may be a coordination, longest first.
 */
export function listsAround(tokens: Token[], mention: Span, index: StemIndex): Span[] {
  const [from, to] = tokensIn(tokens, mention);
  const spans: Span[] = [];
  if (isConjunction(tokens[from - 1]) || markBefore(tokens[from]) === '/') {
    for (let first = from - 1; first >= Math.max(0, from - REACH); first--) {
      if (!isJoinedOrListed(tokens[first + 1]) || !mayBeInList(tokens[first])) {
        break;
      }
      if (isContent(tokens[first]) && mayShareWords(tokens.slice(first, to), index)) {
        spans.push({ start: tokens[first].start, end: mention.end });
      }
    }
  }
  if (isConjunction(tokens[to]) || isListed(tokens[to])) {
    for (let last = to; last < to + REACH; last++) {
      if (!isJoinedOrListed(tokens[last]) || !mayBeInList(tokens[last])) {
        break;
      }
      if (isContent(tokens[last]) && mayShareWords(tokens.slice(from, last + 1), index)) {
        spans.push({ start: mention.start, end: tokens[last].end });
      }
    }
  }
  return spans.length > 1 ? spans.sort((a, b) => b.end - b.start - (a.end - a.start)) : spans;
}

function markBefore(token: Token | undefined): string | undefined {
  return token?.gap === ' ' ? '' : token?.gap?.trim();
}

function isListed(token: Token | undefined): boolean {
  const mark = markBefore(token);
  return mark === '/' || mark === ',';
}

function isJoinedOrListed(token: Token | undefined): boolean {
  return isJoined(token) || isListed(token);
}

function isConjunction(token: Token | undefined): boolean {
  return token !== undefined && joinsMembers(token) && isJoinedOrListed(token);
}

function joinsMembers({ folded }: Token): boolean {
  return folded === 'and' || folded === 'or' || folded === 'nor';
}

function isContent(token: Token): boolean {
  return token.stem !== '' && !joinsMembers(token);
}

/**
 * Whether the token can complete another word, as "6" does in "CDK4/6". Stems cannot rule those
 * out.
 */
function mayEndWord({ folded, gap }: Token): boolean {
  return gap === '' || (folded >= '0' && folded < ':');
}

/**
 * Every member must be a label, so a coordination cannot include a word that occurs in no label.
 */
function mayBeInList(token: Token): boolean {
  return token.lexeme.isInVariants || !isContent(token) || mayEndWord(token);
}

/**
 * If members share words, the first or last member consists of a prefix and a suffix of the list.
 * This checks whether any such combination may be a label.
 */
function mayShareWords(list: Token[], index: StemIndex): boolean {
  // A coordination needs a conjunction or a slash; commas alone are not enough.
  if (!list.some((token) => joinsMembers(token) || markBefore(token)?.includes('/'))) {
    return false;
  }
  if (list.some(mayEndWord)) {
    return true;
  }
  const words: Lexeme[] = [];
  for (let leading = 1; leading < list.length; leading++) {
    words.push(list[leading - 1].lexeme);
    // `mayBeLabel` ignores word order, so the suffix can be appended in reverse.
    for (let last = list.length - 1; last >= leading; last--) {
      words.push(list[last].lexeme);
      if (mayBeLabel(index, words)) {
        return true;
      }
    }
    words.length = leading;
  }
  return false;
}
