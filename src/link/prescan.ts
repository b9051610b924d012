import { Scanner, type Automaton, type Candidate } from '../match/automaton';
import type { NumberListReader, NumberListWriter } from '../text/numberLists';
import type { Span } from '../text/span';
import { findDefinitions, type Definition } from './definitions';
import { listsAround } from './lists';
import type { StemIndex } from './approximate/stemIndex';
import { regionsOf, type LinkedText } from './regions';
import { likelyVariantSpans } from './variantSpans';
import { tokenize } from './tokens';

/**
 * The places in a text that the steps look at closely. Finding them is half of linking and needs no
 * concept, so another thread can do it ahead. Without them the steps find the same themselves.
 */
export interface Prescan {
  /** The automaton's, for each region. */
  candidates: Candidate[][];
  runs: Span[];
  definitions: Definition[];
  /** As `listsAround`, but only for the span of a candidate or a run. */
  listsAround(span: Span): Span[] | undefined;
}

/** All that finding leads needs of a vocabulary. */
export interface PrescanIndexes {
  automaton: Automaton;
  labelStems: StemIndex;
}

/** Gives leads as numbers, since sending them as objects costs as much as finding them. */
export function prescanner({ automaton, labelStems }: PrescanIndexes) {
  const scanner = new Scanner(automaton);
  return (document: LinkedText, out: NumberListWriter): void => {
    const { text = '' } = document;
    const regions = regionsOf(document);
    const tokens = tokenize(text, regions, labelStems);
    const writeWithLists = (span: Span) => {
      out.span(span);
      out.spans(listsAround(tokens, span, labelStems));
    };
    out.list(regions, (region) =>
      out.list(scanner.scan(text, region), (candidate) => {
        writeWithLists(candidate);
        out.number(candidate.key);
      }),
    );
    out.list(likelyVariantSpans(tokens, labelStems), writeWithLists);
    out.list(findDefinitions(text, tokens), ({ short, long, uses }) => {
      out.text(short);
      out.span(long);
      out.spans(uses);
    });
  };
}

/** Reads what `leadFinder` wrote of one text. */
export function readPrescan(numbers: NumberListReader, { text = '' }: LinkedText): Prescan {
  const lists = new Map<number, Span[]>();
  const keyOf = ({ start, end }: Span) => start * text.length + end;
  const readWithLists = () => {
    const span = numbers.span();
    lists.set(keyOf(span), numbers.spans());
    return span;
  };
  const readCandidate = () => {
    const { start, end } = readWithLists();
    return { start, end, key: numbers.number() };
  };
  const readDefinition = () => {
    return { short: numbers.text(), long: numbers.span(), uses: numbers.spans() };
  };
  return {
    candidates: numbers.list(() => numbers.list(readCandidate)),
    runs: numbers.list(readWithLists),
    definitions: numbers.list(readDefinition),
    listsAround: (span) => lists.get(keyOf(span)),
  };
}
