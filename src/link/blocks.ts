// Applies the user's blocklist. Many steps suggest texts that are not labels, so it filters the
// drafts.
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
import type { Draft, Resources, Work } from './work';

type Blocking = Pick<Resources, 'blocks' | 'knowledgeBase'>;

const spellingsIn = memoizeWeakly((blocks: readonly Block[]) => {
  const all = blocks.flatMap((block) => block.spellings.map((spelling) => ({ block, spelling })));
  // A pattern can match pure punctuation, whose key is empty.
  const termOf = (words: string) => keyOf(words) || words;
  const byTerm = groupBy(all, ({ spelling }) => termOf(spelling));
  return memoizeWords((words) => byTerm.get(termOf(words)) ?? []);
});

/**
 * The blocks that apply to a text. Blocking "all" spares the symbol "ALL", but blocking "gout" also
 * covers "GOUT" in a heading.
 */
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

/**
 * Removes blocked drafts and candidates, and concepts outside the suggested branches. Given spans
 * are exempt from blocks and are never removed, since a person marked them.
 */
export function dropBlocked(
  work: Pick<Work, 'text' | 'drafts' | 'hasGivenSpans'>,
  resources: Blocking,
): void {
  const { branches } = resources.knowledgeBase;
  if (branches) {
    // Labels are filtered already, but decisions and patterns can name any concept.
    work.drafts = work.drafts.flatMap((draft) => {
      const left = without(draft, (id) => !branches.includesId(id));
      return left === draft || work.hasGivenSpans || namesConcept(left) ? left : [];
    });
  }
  if (!work.hasGivenSpans && resources.blocks.length > 0) {
    work.drafts = work.drafts.flatMap((draft) => {
      const blocks = blocksOn(quote(work.text, draft.spans), resources);
      return blocks.length > 0 ? leftBy(blocks, draft) : draft;
    });
  }
}

/** Removes the blocked concepts from a draft. Returns [] if nothing remains. */
function leftBy(blocks: Block[], draft: Draft): Draft[] {
  if (blocks.some(({ ids }) => !ids)) {
    return [];
  }
  const left = without(draft, (id) => blocks.some(({ ids }) => ids?.includes(id)));
  return left === draft || namesConcept(left) ? [left] : [];
}

function namesConcept({ link, meanings }: Draft): boolean {
  return link !== undefined || meanings.length > 0;
}

/** Returns the draft itself if it has no such concept. */
function without(draft: Draft, isBarred: (id: string) => boolean): Draft {
  const meanings = draft.meanings.filter(({ id }) => !isBarred(id));
  const losesLink = linkedIds(draft).some(isBarred);
  if (!losesLink && meanings.length === draft.meanings.length) {
    return draft;
  }
  const left = { ...draft, meanings: rankCandidates(meanings) };
  const provenance = { matcher: draft.provenance?.matcher };
  return losesLink ? { ...left, status: 'TO_DISAMBIGUATE', link: undefined, provenance } : left;
}
