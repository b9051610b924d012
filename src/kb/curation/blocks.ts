import { keyOf } from '../../text/words';
import { allowsCase, isFoundInTexts } from '../sense';
import type { Entry, Lexicon } from './lexicon';

/**
 * A blocklist entry from a `linkOnly` override. It suppresses suggestions for a text, label or not.
 */
export interface Block {
  /** The text as written in the override. */
  text: string;
  /** That text, plus the labels and variants that the override applies to. */
  spellings: string[];
  /** The concepts that are blocked for this text. If absent, the text is never suggested. */
  ids?: string[];
}

/** Builds the block for an override. `concepts` limits it to those concepts, if given. */
export function blockOf(
  text: string,
  entries: readonly Entry[],
  concepts: readonly number[] | undefined,
  lexicon: Lexicon,
): Block {
  return {
    text,
    spellings: [...new Set([text, ...entries.map((entry) => entry.text)])],
    ids: concepts?.map((concept) => lexicon.concepts.idAt(concept)),
  };
}

/**
 * Removes the spellings that are still matched: re-added by a later override, or another label's.
 */
export function stillBlocked(block: Block, lexicon: Lexicon): Block {
  const isFound = (spelling: string) =>
    lexicon
      .withKey(keyOf(spelling))
      .some(
        (entry) =>
          isFoundInTexts(entry) &&
          allowsCase(entry, spelling) &&
          (block.ids?.includes(lexicon.concepts.idAt(entry.concept)) ?? true),
      );
  return { ...block, spellings: block.spellings.filter((spelling) => !isFound(spelling)) };
}
