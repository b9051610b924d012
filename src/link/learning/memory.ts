import { currentIds, type IdRules } from '../../kb/idRules';
import { isSymbol } from '../../kb/symbols';
import type { Document } from '../../model/document';
import { linkTo, type Link } from '../../model/mention';
import type { MentionData } from '../../model/mention';
import { plainLetters } from '../../text/characters';
import { quote } from '../../text/span';
import { compareText } from '../../util/strings';
import { keyOf, wordsOf } from '../../text/words';
import type { TrainingExample } from './model';

/**
 * The memory's key for a term: its folded form, or its case-sensitive letters if it is a symbol.
 */
function termOf(words: string): string {
  return isSymbol(words) ? plainLetters(words) : keyOf(words);
}

/**
 * Returns a training example for each linked or rejected mention of a document. Equal examples are
 * the same object, so they are copied between threads and counted only once.
 */
export function examplesOf(
  { text, mentions }: Pick<Document, 'text' | 'mentions'>,
  rules: IdRules,
): TrainingExample[] {
  const known = new Map<string, TrainingExample>();
  return mentions
    .filter((mention) => text !== undefined && hasExample(mention))
    .map((mention) => {
      const { spans, link, className } = mention;
      const words = quote(text ?? '', spans);
      const key = `${words}\0${link ? link.kind + linkName(link) : ''}\0${className}`;
      const trainingExample = known.get(key) ?? exampleOf(words, mention, rules);
      known.set(key, trainingExample);
      return trainingExample;
    });
}

export function hasExample({ link, status }: MentionData): boolean {
  return link !== undefined || status === 'REJECTED';
}

export function exampleOf(
  words: string,
  { link, className }: MentionData,
  rules: IdRules,
): TrainingExample {
  const canonical = link?.kind === 'concepts' ? linkTo(...currentIds(link.ids, rules)) : link;
  return { words, link: canonical, className };
}

/** The counts of the decisions on one term. */
export interface Recollection {
  words: string;
  rejections: number;
  /** How often each link was chosen, and with which classes, keyed by `linkName`. */
  links: Map<string, { link: Link; count: number; classes: Map<string | undefined, number> }>;
}

export function linkName(link: Link): string {
  return link.kind === 'concepts' ? link.ids.join('|') : `NIL ${link.cluster ?? ''}`;
}

/**
 * Counts the decisions on each term. A document's examples can be replaced, which is how an undone
 * decision is forgotten.
 */
export class Memory {
  private readonly byDocument = new Map<string, readonly TrainingExample[]>();
  private readonly byTerm = new Map<string, Recollection>();
  private readonly uses = new Map<string, number>();
  private readonly beginnings = new Map<string, number>();

  constructor(trainingExamples: Iterable<[string, readonly TrainingExample[]]> = []) {
    for (const [documentId, own] of trainingExamples) {
      this.set(documentId, own);
    }
  }

  /** The number of distinct terms. */
  get size(): number {
    return this.byTerm.size;
  }

  get isEmpty(): boolean {
    return this.byTerm.size === 0;
  }

  examplesFrom(documentId: string): readonly TrainingExample[] {
    return this.byDocument.get(documentId) ?? [];
  }

  /**
   * Replaces a document's examples. Only the difference is counted, comparing examples by identity.
   */
  set(documentId: string, trainingExamples: readonly TrainingExample[]): void {
    timesOf(this.examplesFrom(documentId)).forEach((times, trainingExample) =>
      this.count(trainingExample, -times),
    );
    this.byDocument.set(documentId, trainingExamples);
    timesOf(trainingExamples).forEach((times, trainingExample) =>
      this.count(trainingExample, times),
    );
  }

  recall(words: string): Recollection | undefined {
    return this.byTerm.get(termOf(words));
  }

  all(): Iterable<Recollection> {
    return this.byTerm.values();
  }

  /** The number of examples with this link. */
  usesOf(link: Link): number {
    return this.uses.get(linkName(link)) ?? 0;
  }

  /** Whether some linked term starts with these folded words, which are joined by spaces. */
  hasBeginning(folded: string): boolean {
    return this.beginnings.has(folded);
  }

  private count({ words, link, className }: TrainingExample, by: number): void {
    const term = termOf(words);
    const known: Recollection = this.byTerm.get(term) ?? { words, rejections: 0, links: new Map() };
    this.byTerm.set(term, known);
    if (link) {
      const name = linkName(link);
      const tally = known.links.get(name) ?? {
        link,
        count: 0,
        classes: new Map<string | undefined, number>(),
      };
      known.links.set(name, tally);
      tally.count += by;
      add(tally.classes, className, by);
      add(this.uses, name, by);
      let beginning = '';
      for (const { folded } of wordsOf(words)) {
        beginning += beginning === '' ? folded : ` ${folded}`;
        add(this.beginnings, beginning, by);
      }
      if (tally.count === 0) {
        known.links.delete(name);
      }
    } else {
      known.rejections += by;
    }
    if (known.rejections === 0 && known.links.size === 0) {
      this.byTerm.delete(term);
    }
  }
}

function timesOf(trainingExamples: readonly TrainingExample[]): Map<TrainingExample, number> {
  const times = new Map<TrainingExample, number>();
  trainingExamples.forEach((trainingExample) => add(times, trainingExample, 1));
  return times;
}

function add<Key>(counts: Map<Key, number>, key: Key, by: number): void {
  const count = (counts.get(key) ?? 0) + by;
  if (count === 0) {
    counts.delete(key);
  } else {
    counts.set(key, count);
  }
}

/** A term's links, the most frequently chosen first. */
export function linksByCount(known: Recollection | undefined) {
  return [...(known?.links ?? [])]
    .sort(([a, ofA], [b, ofB]) => ofB.count - ofA.count || compareText(a, b))
    .map(([, tally]) => tally);
}

export function acceptsOf(known: Recollection | undefined): number {
  return [...(known?.links.values() ?? [])].reduce((sum, { count }) => sum + count, 0);
}
