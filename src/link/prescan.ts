import { Scanner, type Automaton } from '../match/automaton';
import { KeyHits } from '../match/keyHits';
import type { NumberListReader, NumberListWriter } from '../text/numberLists';
import type { Span } from '../text/span';
import { findDefinitions, type Definition } from './definitions';
import { listsAround } from './lists';
import type { StemIndex } from './approximate/stemIndex';
import { regionsOf, type LinkedText } from './regions';
import { PLACE_KINDS, type Place } from './shortForms/place';
import { findPlaces } from './shortForms/places';
import { likelyVariantSpans } from './variantSpans';
import { tokenize } from './tokens';

/**
 * The positions in a text that the steps need to examine. Finding them takes half of the linking
 * time and needs no concepts, so another thread can do it in advance. It is optional, and does not
 * change the results.
 */
export interface Prescan {
  /** The automaton's hits for each region. */
  keyHits: KeyHits[];
  variantSpans: Span[];
  definitions: Definition[];
  shortForms: Place[];
  /** The precomputed `listsAround` for a key hit or variant span. Undefined for any other span. */
  listsAround(span: Span): Span[] | undefined;
}

/** The parts of a vocabulary that prescanning needs. */
export interface PrescanIndexes {
  automaton: Automaton;
  labelStems: StemIndex;
}

/**
 * Returns a function that writes a document's prescan as numbers. Sending objects between threads
 * would cost as much as the scan itself.
 */
export function prescanner({ automaton, labelStems }: PrescanIndexes) {
  const scanner = new Scanner(automaton);
  return (document: LinkedText, out: NumberListWriter): void => {
    const { text = '' } = document;
    const regions = regionsOf(document);
    const tokens = tokenize(text, regions, labelStems);
    const terms: Span[] = [];
    const writeWithLists = (span: Span) => {
      terms.push(span);
      out.span(span);
      out.spans(listsAround(tokens, span, labelStems));
    };
    out.list(regions, (region) => {
      const hits = scanner.scan(text, region);
      out.number(hits.count);
      for (let hit = 0; hit < hits.count; hit++) {
        writeWithLists({ start: hits.startOf(hit), end: hits.endOf(hit) });
        out.number(hits.keyOf(hit));
      }
    });
    out.list(likelyVariantSpans(tokens, labelStems), writeWithLists);
    const definitions = findDefinitions(text, tokens);
    out.list(definitions, ({ short, long, uses }) => {
      out.text(short);
      out.span(long);
      out.spans(uses);
    });
    const places = findPlaces({ text, tokens, definitions, terms }, labelStems);
    out.list(places, ({ kind, span, evidence }) => {
      out.number(PLACE_KINDS.indexOf(kind));
      out.span(span);
      out.spans(evidence);
    });
  };
}

/** Decodes the prescan that `prescanner` wrote for one document. */
export function readPrescan(numbers: NumberListReader, { text = '' }: LinkedText): Prescan {
  const lists = new Map<number, Span[]>();
  const keyOf = ({ start, end }: Span) => start * text.length + end;
  const readWithLists = () => {
    const span = numbers.span();
    lists.set(keyOf(span), numbers.spans());
    return span;
  };
  const readKeyHits = () => {
    const hits = new KeyHits();
    for (let left = numbers.number(); left > 0; left--) {
      const { start, end } = readWithLists();
      hits.add(start, end, numbers.number());
    }
    return hits;
  };
  const readDefinition = () => {
    return { short: numbers.text(), long: numbers.span(), uses: numbers.spans() };
  };
  const readPlace = () => {
    return { kind: PLACE_KINDS[numbers.number()], span: numbers.span(), evidence: numbers.spans() };
  };
  return {
    keyHits: numbers.list(readKeyHits),
    variantSpans: numbers.list(readWithLists),
    definitions: numbers.list(readDefinition),
    shortForms: numbers.list(readPlace),
    listsAround: (span) => lists.get(keyOf(span)),
  };
}
