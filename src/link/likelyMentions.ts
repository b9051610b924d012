// Finds words that may be mentions, on weaker evidence than a suggestion needs.
import { isCommonWord } from '../kb/curation/english';
import { runningTextOf } from '../text/runningText';
import { compareSpans, extent, type Span } from '../text/span';
import { groupBy } from '../util/collections';
import { stemsOf } from './approximate/stems';
import { blocksOn } from './blocks';
import { acceptsOf } from './learning/memory';
import type { Linker } from './linker';
import type { LinkedText } from './regions';
import { isJoined, type Token } from './tokens';
import { tokensOf, type Resources } from './work';

/** A word must be this similar to a label. A misspelling or another ending is enough. */
const MIN_SIMILARITY = 0.8;
/** Shorter words resemble too many labels. */
const MIN_LENGTH = 6;
/** A word that ends this many different accepted terms is likely to end another. */
const MIN_TERMS_OF_HEAD = 2;

/** Returns spans in text order. They may overlap each other, and they include the suggestions. */
export function likelyMentions(linker: Linker, document: LinkedText): Span[] {
  const running = runningTextOf(document.text ?? '');
  if (running) {
    const sections = document.sections.map((one) => ({ ...one, ...running.toText(one) }));
    return running.spansToSource(likelyMentions(linker, { text: running.text, sections }));
  }
  const { resources } = linker;
  // A step that fails here is left out, as it is for the whole text.
  const work = linker.run(document, { onFailure: () => undefined }, 'merge');
  const tokens = tokensOf(work);
  const wordsAt = ({ start, end }: Span) => work.text.slice(start, end);
  const heads = acceptedHeads(resources);
  const found = [
    ...work.drafts.map(({ spans }) => extent(spans)),
    ...tokens.flatMap(({ stem }, index) => (heads.has(stem) ? phraseEndingAt(tokens, index) : [])),
    ...tokens
      .map(({ start, end }) => ({ start, end }))
      .filter((word) => resemblesLabel(wordsAt(word), resources)),
  ];
  return found.filter((span) => !isUnwanted(wordsAt(span), resources)).sort(compareSpans);
}

/** The stems that end several of the terms that people have linked, such as that of "deficiency". */
function acceptedHeads({ memory }: Resources): Set<string | undefined> {
  const accepted = [...memory.all()].filter((term) => acceptsOf(term) > term.rejections);
  const byHead = groupBy(accepted, ({ words }) => stemsOf(words).at(-1));
  return new Set(
    [...byHead].flatMap(([head, terms]) => (terms.length >= MIN_TERMS_OF_HEAD ? head : [])),
  );
}

/** A word, with the one before it unless that only connects. */
function phraseEndingAt(tokens: Token[], index: number): Span {
  const [before, head] = [tokens[index - 1], tokens[index]];
  return {
    start: isJoined(head) && before.stem !== '' ? before.start : tokens[index].start,
    end: tokens[index].end,
  };
}

function resemblesLabel(word: string, { labelSearch }: Resources): boolean {
  const isRare = word.length >= MIN_LENGTH && !isCommonWord(word.toLowerCase());
  const best = isRare ? labelSearch.find(word).at(0) : undefined;
  return best !== undefined && best.surplus.length === 0 && best.score >= MIN_SIMILARITY;
}

function isUnwanted(words: string, resources: Resources): boolean {
  const known = resources.memory.recall(words);
  const isRejected = known !== undefined && known.rejections > acceptsOf(known);
  return isRejected || blocksOn(words, resources).some(({ ids }) => !ids);
}
