// What the tests for findings look at: every span of one system's run, and which errors are taken.
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { groupBy, memoize } from '../../util/collections';
import { asExtras, type Pair } from '../align';
import type { Annotation } from '../annotations';
import { joinShifted, type JoinedPair } from '../cases';
import { Concepts } from '../causes/concepts';
import { termOf, wordsAt } from '../causes/wording';
import type { Corpus } from '../corpus';
import { alignByDocument, isDocumentLevel } from '../documentLevel';
import { hasOnlyClasses } from '../labels';
import type { Rows } from '../measures/rows';
import type { PreparedMentions } from '../prepare';
import type { Ranks } from '../statistics/candidates';
import type { Finding } from './types';

/** One system's output, aligned with the gold. */
export interface AlignedRun {
  sides: PreparedMentions;
  pairs: Pair[];
  rows: Rows;
  ranks: Ranks;
}

export interface Resources {
  knowledgeBase?: KnowledgeBase;
  /** The annotated texts that the systems were trained on. */
  training?: Corpus;
}

/** `missed` includes a span left without a concept, and `extra` a link where the gold has NIL. */
export type Fault = 'missed' | 'mislinked' | 'misclassed' | 'boundary' | 'extra';

/** A span that counts for the measure, or a shifted pair of spans. */
export interface Item extends JoinedPair {
  /** Undefined if the system is right. */
  fault: Fault | undefined;
  /** The words of `subject`. Empty without a text. */
  words: string;
  /** The normalised words or, without a text, the link. */
  term: string;
  /** 1 divided by the number of the gold's mentions of `term`. */
  weight: number;
  /** Whether a finding has this error. */
  isTaken: boolean;
}

/** A finding before its errors are rescored. */
export interface Draft extends Pick<Finding, 'kind' | 'summary' | 'advice' | 'action'> {
  errors: Item[];
  /** Of tests that compete for errors, the one with the most evidence gets them. */
  evidence: number;
  /** The kinds of finding that would only say more of the same. */
  excludes?: string[];
  /** How many examples to give, if not the usual number. */
  exampleCount?: number;
  /** Set if the fix is not to give the gold's answers. */
  fscoreIfFixed?: number;
}

export type Test = (survey: Survey) => Draft | undefined | false;

export class Survey {
  readonly measure: Finding['measure'];
  readonly concepts: Concepts;
  /** In text order, followed by the system's misplaced mentions. */
  readonly items: Item[] = [];
  /** The items that the system had to find. */
  readonly targets: Item[];
  readonly training?: Corpus;
  readonly termOf = memoize(termOf);
  /** The kinds that a finding has excluded. */
  readonly excluded = new Set<string>();
  private untaken: Item[];

  constructor(
    readonly run: AlignedRun,
    { knowledgeBase, training }: Resources,
  ) {
    const { sides, pairs } = run;
    this.training = training;
    this.measure = measureOf(sides);
    this.concepts = new Concepts(sides.gold, knowledgeBase, sides.rules);
    const all = this.hasSpans
      ? joinShifted(pairs).concat(asExtras(sides.misplaced))
      : alignByDocument(sides);
    for (const pair of all) {
      if (this.counts(pair.gold) || this.counts(pair.system)) {
        this.items.push(this.itemOf(pair));
      }
    }
    this.targets = this.items.filter(({ gold }) => this.counts(gold));
    for (const same of groupBy(this.targets, ({ term }) => term).values()) {
      same.forEach((item) => (item.weight = 1 / same.length));
    }
    this.untaken = this.items.filter(({ fault }) => fault);
  }

  get hasSpans(): boolean {
    return this.measure !== 'entity_match';
  }

  get comparesLinks(): boolean {
    return this.measure === 'strong_link_match' || this.measure === 'entity_match';
  }

  /** The errors that no finding has yet. */
  errors(fault?: Fault): Item[] {
    return fault ? this.untaken.filter((item) => item.fault === fault) : this.untaken;
  }

  take({ errors, excludes }: Draft): void {
    excludes?.forEach((kind) => this.excluded.add(kind));
    errors.forEach((item) => (item.isTaken = true));
    this.untaken = this.untaken.filter(({ isTaken }) => !isTaken);
  }

  /** Whether the measure looks at a mention. */
  counts(side: Annotation | undefined): side is Annotation {
    return side !== undefined && (side.ids.length > 0 || !this.comparesLinks);
  }

  private itemOf(pair: JoinedPair): Item {
    const { outcome, shifted, gold, system, subject } = pair;
    const words = this.hasSpans ? wordsAt(subject) : '';
    const term = this.termOf(words) || subject.linkKey;
    const fault = this.faultOf(pair);
    return {
      outcome,
      shifted,
      gold,
      system,
      subject,
      fault,
      words,
      term,
      weight: 1,
      isTaken: false,
    };
  }

  private faultOf({ outcome, shifted, gold, system }: JoinedPair): Fault | undefined {
    if (shifted) {
      return 'boundary';
    }
    if (!this.counts(system)) {
      return 'missed';
    }
    if (!this.counts(gold)) {
      return 'extra';
    }
    if (this.measure === 'strong_typed_mention_match') {
      return gold.mention.className === system.mention.className ? undefined : 'misclassed';
    }
    return this.comparesLinks && outcome === 'wrong-link' ? 'mislinked' : undefined;
  }
}

/** Links are the main thing, unless a side has only spans or classes, or the system only ids. */
function measureOf(sides: PreparedMentions): Survey['measure'] {
  if (isDocumentLevel(sides)) {
    return 'entity_match';
  }
  if (hasOnlyClasses(sides.gold)) {
    return 'strong_typed_mention_match';
  }
  const hasLinks = (side: Annotation[]) => side.length === 0 || side.some(({ ids }) => ids.length);
  return hasLinks(sides.gold) && hasLinks(sides.system)
    ? 'strong_link_match'
    : 'strong_mention_match';
}
