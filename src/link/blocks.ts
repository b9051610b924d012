// Many steps suggest words that are no label, so a block is applied to all that they have found.
import type { Block } from '../kb/curation/blocks';
import { isFoundInTexts } from '../kb/sense';
import { isSymbol } from '../kb/symbols';
import { rankCandidates } from '../model/candidates';
import { linkedIds } from '../model/mention';
import { groupBy, memoizeWeakly, memoizeWords } from '../util/collections';
import { quote } from '../text/span';
import { keyOf } from '../text/words';
import { sensesOfWords } from './candidates';
import { isIdenticalTerm } from './occurrences';
import type { Draft, Resources, Step } from './work';

type Blocking = Pick<Resources, 'blocks' | 'knowledgeBase'>;

const spellingsIn = memoizeWeakly((blocks: readonly Block[]) => {
  const all = blocks.flatMap((block) => block.spellings.map((spelling) => ({ block, spelling })));
  // Marks alone, which a pattern may find, fold to nothing.
  const termOf = (words: string) => keyOf(words) || words;
  const byTerm = groupBy(all, ({ spelling }) => termOf(spelling));
  return memoizeWords((words) => byTerm.get(termOf(words)) ?? []);
});

/** Blocking the word "all" spares the symbol "ALL", but blocking "gout" covers a heading's "GOUT". */
export function blocksOn(words: string, { blocks, knowledgeBase }: Blocking): Block[] {
  const isHiddenLabel = () => {
    const senses = sensesOfWords(knowledgeBase, words);
    return senses.length > 0 && !senses.some(isFoundInTexts);
  };
  return spellingsIn(blocks)(words)
    .filter(
      ({ spelling }) =>
        isIdenticalTerm(words, spelling) || (!isSymbol(spelling) && isHiddenLabel()),
    )
    .map(({ block }) => block);
}

/** Words that a person has marked are still linked. */
export const dropBlocked: Step = (work, resources) => {
  if (!work.hasGivenSpans && resources.blocks.length > 0) {
    work.drafts = work.drafts.flatMap((draft) => {
      const blocks = blocksOn(quote(work.text, draft.spans), resources);
      return blocks.length > 0 ? leftBy(blocks, draft) : draft;
    });
  }
};

/** The draft without the blocked concepts, if any other remains. */
function leftBy(blocks: Block[], draft: Draft): Draft[] {
  const isBlocked = (id: string) => blocks.some(({ ids }) => ids?.includes(id));
  const meanings = draft.meanings.filter(({ id }) => !isBlocked(id));
  const losesLink = linkedIds(draft).some(isBlocked);
  if (blocks.some(({ ids }) => !ids)) {
    return [];
  }
  if (!losesLink && meanings.length === draft.meanings.length) {
    return [draft];
  }
  const left = { ...draft, meanings: rankCandidates(meanings) };
  const provenance = { matcher: draft.provenance?.matcher };
  const kept: Draft = losesLink
    ? { ...left, status: 'TO_DISAMBIGUATE', link: undefined, provenance }
    : left;
  return kept.link || meanings.length > 0 ? [kept] : [];
}
