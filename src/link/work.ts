import type { Block } from '../kb/curation/blocks';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import type { Sense } from '../kb/sense';
import type { Matcher } from '../match/matcher';
import type { Mention } from '../model/mention';
import type { Span } from '../text/span';
import type { PhraseSearch } from './approximate/phraseSearch';
import { findDefinitions, type Definition } from './definitions';
import type { Memory } from './learning/memory';
import type { Model } from './learning/model';
import type { Prescan } from './prescan';
import type { LinkingSettings } from './settings';
import type { Statistics } from './statistics';
import type { Similarity } from './strategies/similarity';
import { tokenize, type Token } from './tokens';

/** A label that matches a mention's text, exactly or approximately. */
export interface Hit {
  sense: Sense;
  /** The similarity from 0 to 1, which is 1 for an exact match. */
  score: number;
}

/** A mention in progress, which the steps pass along. A draft without a link is called open. */
export interface Draft extends Mention {
  /** The text to look up: the text of the spans or, for an abbreviation, its long form. */
  words: string;
  /** Approximate matches, best first. Set only if the text is not itself a label. */
  hits?: Hit[];
  /**
   * The text may not be a mention at all. Only strong evidence, such as a link elsewhere, confirms
   * it.
   */
  isTentative?: boolean;
  /** The trained tagger detected this mention. */
  isTagged?: boolean;
  /** The trained ranker's probability for its best link, given that the words are a mention. */
  linkProbability?: number;
}

/** The data and settings that the steps use. They are the same for every document. */
export interface Resources {
  knowledgeBase: KnowledgeBase;
  matcher: Matcher;
  labelSearch: PhraseSearch;
  statistics: Statistics;
  settings: LinkingSettings;
  /** Keeps nested and overlapping mentions. */
  nested: boolean;
  blocks: readonly Block[];
  similarity: Similarity;
  memory: Memory;
  model?: Model;
}

/** The state of one document as it passes through the steps. */
export interface Work {
  text: string;
  /** The sections without markup. No mention crosses a region's boundary. */
  regions: Span[];
  /** Sorted into text order before and after each step. */
  drafts: Draft[];
  /** The caller gave the spans, so steps link them but must not add or remove any. */
  hasGivenSpans: boolean;
  /** The label index in which the tokens are looked up. */
  labelSearch: PhraseSearch;
  /** Precomputed by another thread. If absent, the steps scan the text themselves. */
  prescan: Prescan | undefined;
  /** How many of the configured steps have run. */
  stepsDone: number;
  /** By `spansKey`, the trained tagger's probability for each span that may be a mention. */
  tagged: Map<string, number> | undefined;
  /** Caches for `tokensOf` and `definitionsIn`. */
  tokens: Token[] | undefined;
  definitions: Definition[] | undefined;
}

/** One stage of the pipeline. It reads and updates `work.drafts`. */
export type Step = (work: Work, resources: Resources) => void;

/** The tokens of the document's regions. They are computed on first use and shared by all steps. */
export function tokensOf(work: Work): Token[] {
  return (work.tokens ??= tokenize(work.text, work.regions, work.labelSearch.index));
}

/** The abbreviations that the document defines. They are found on first use, unless prescanned. */
export function definitionsIn(work: Work): Definition[] {
  return (work.definitions ??=
    work.prescan?.definitions ?? findDefinitions(work.text, tokensOf(work)));
}
