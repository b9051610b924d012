// Finds candidate links through labels and remembered terms that are similar to a text.
import { linkTo, type Link } from '../../model/mention';
import { PhraseSearch, type ApproximateMatch } from '../approximate/phraseSearch';
import { TextList } from '../../kb/textList';
import { WordLists } from '../../kb/wordLists';
import { buildStemIndex, phraseCount } from '../approximate/stemIndex';
import type { Resources } from '../work';
import { linkName, linksByCount, type Memory, type TermCounts } from './memory';

/**
 * The index is rebuilt only when the memory's size has changed by this fraction, to amortise the
 * cost.
 */
const GROWTH_BEFORE_REBUILD = 0.02;

interface SimilarLink extends ApproximateMatch {
  link: Link;
}

interface MemorySearch {
  /** The memory's size when the index was built. */
  size: number;
  search: PhraseSearch;
  terms: TermCounts[];
}

const searches = new WeakMap<Memory, MemorySearch>();

/**
 * Returns the links of similar labels and of similar remembered terms, each link once, best first.
 */
export function similarLinksOf(
  words: string,
  resources: Resources,
): Record<'label' | 'term', SimilarLink[]> {
  const { labelSearch, knowledgeBase } = resources;
  const { search, terms } = memorySearch(resources);
  const linksOfLabel = (key: number) =>
    knowledgeBase.sensesOf(key).map(({ concept }) => linkTo(knowledgeBase.conceptAt(concept).id));
  const linksOfTerm = (term: number) =>
    linksByCount(terms[term])
      .slice(0, 1)
      .map(({ link }) => link);
  return {
    label: bestOfEachLink(labelSearch.find(words), linksOfLabel),
    term: bestOfEachLink(search.find(words), linksOfTerm),
  };
}

function bestOfEachLink(
  found: ApproximateMatch[],
  linksOf: (value: number) => Link[],
): SimilarLink[] {
  const all = found.flatMap((match) => linksOf(match.value).map((link) => ({ link, ...match })));
  // Reversed because later map entries overwrite earlier ones, and the best match must remain.
  const byLink = new Map(all.toReversed().map((item) => [linkName(item.link), item]));
  return [...byLink.values()].sort((a, b) => b.score - a.score);
}

function memorySearch({ memory, labelSearch }: Resources): MemorySearch {
  const known = searches.get(memory);
  if (known && Math.abs(memory.size - known.size) <= GROWTH_BEFORE_REBUILD * known.size) {
    return known;
  }
  const terms = [...memory.all()].filter(({ links }) => links.size > 0);
  const phrases = new WordLists(TextList.of(terms.map(({ words }) => words)));
  const index = buildStemIndex(phrases, labelSearch.index.language);
  // Without a knowledge base, the IDF weights must come from the remembered terms themselves.
  const vocabulary = phraseCount(labelSearch.index) > 0 ? labelSearch.index : index;
  const made = { size: memory.size, search: new PhraseSearch(index, vocabulary), terms };
  searches.set(memory, made);
  return made;
}
