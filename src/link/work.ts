import type { Block } from '../kb/curation/blocks';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import type { Sense } from '../kb/sense';
import type { Matcher } from '../match/matcher';
import type { Mention } from '../model/mention';
import type { Span } from '../text/span';
import type { Definition } from './definitions';
import type { Prescan } from './prescan';
import type { Memory } from './learning/memory';
import type { Model } from './learning/model';
import type { PhraseSearch } from './approximate/phraseSearch';
import type { LinkingSettings } from './settings';
import type { Statistics } from './statistics';
import type { Similarity } from './strategies/similarity';
import type { Token } from './tokens';

/** A label that a mention's words are, or are like. */
export interface Hit {
  sense: Sense;
  /** From 0 to 1. It is 1 for the label itself. */
  score: number;
}

/** A mention while the steps work on it. It is open as long as it has no link. */
export interface Draft extends Mention {
  /** What is looked up: the words under its spans, or what an abbreviation stands for. */
  words: string;
  /** Labels that are like its words, best first. Only where no label is its words. */
  hits?: Hit[];
  /** Nothing says that these words are a mention, unless their concept turns up elsewhere in the text. */
  isTentative?: boolean;
  /** The trained tagger takes these words for a mention. */
  isTagged?: boolean;
}

/** What the steps draw on. It is the same for every document. */
export interface Resources {
  knowledgeBase: KnowledgeBase;
  matcher: Matcher;
  labelSearch: PhraseSearch;
  statistics: Statistics;
  settings: LinkingSettings;
  /** Keeps mentions inside and across others. */
  nested: boolean;
  blocks: readonly Block[];
  similarity: Similarity;
  memory: Memory;
  model?: Model;
}

/** One document on its way through the steps. */
export interface Work {
  text: string;
  /** The sections, without markup. No mention crosses their edges. */
  regions: Span[];
  /** In text order before and after each step. */
  drafts: Draft[];
  /** The spans are given, so steps link them but neither add nor remove any. */
  hasGivenSpans: boolean;
  /** The labels that its tokens are looked up in. */
  labelSearch: PhraseSearch;
  /** If another thread has found them. The steps find them otherwise. */
  prescan: Prescan | undefined;
  /** Made on first use, by `tokensOf` and `definitionsIn`. */
  tokens: Token[] | undefined;
  definitions: Definition[] | undefined;
}

export type Step = (work: Work, resources: Resources) => void;
