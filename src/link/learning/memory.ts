import { currentIds, type IdRules } from '../../kb/idRules';
import { isSymbol } from '../../kb/symbols';
import type { Document } from '../../model/document';
import { linkTo, type Link } from '../../model/mention';
import type { MentionData } from '../../model/mention';
import { plainLetters } from '../../text/characters';
import { quote } from '../../text/span';
import { memoizeWords } from '../../util/collections';
import { compareText } from '../../util/strings';
import { keyOf, wordsOf } from '../../text/words';
import type { TrainingExample } from './model';

/**
 * The memory's key for a term: its folded form, or its case-sensitive letters if it is a symbol.
 */
export const termOf = memoizeWords((words) =>
  isSymbol(words) ? plainLetters(words) : keyOf(words),
);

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
      const example = known.get(key) ?? exampleOf(words, mention, rules);
      known.set(key, example);
      return example;
    });
}

/** Whether a mention yields a training example: it is linked or rejected. */
export function hasExample({ link, status }: MentionData): boolean {
  return link !== undefined || status === 'REJECTED';
}

/**
 * The training example for a mention, with its ids updated to the knowledge base's current ones.
 */
export function exampleOf(
  words: string,
  { link, className }: Pick<MentionData, 'link' | 'className'>,
  rules: IdRules,
): TrainingExample {
  const canonical = link?.kind === 'concepts' ? linkTo(...currentIds(link.ids, rules)) : link;
  return { words, link: canonical, className };
}

const MAX_LOCAL_DOCUMENTS = 2;

/** Whether a term is a symbol or a designation such as "type I". */
function isShort(words: string): boolean {
  return isSymbol(words) || /^(\p{LC}{1,4} )?[\p{LC}\p{N}]{1,3}$/u.test(words);
}

/** The counts of the decisions on one term. */
export interface TermCounts {
  words: string;
  rejections: number;
  /** By document id, how often the term was linked there. */
  documents: Map<string, number>;
  /** How often each link was chosen, and with which classes, keyed by `linkName`. */
  links: Map<string, { link: Link; count: number; classes: Map<string | undefined, number> }>;
}

/** A string key that identifies a link. */
export function linkName(link: Link): string {
  return link.kind === 'concepts' ? link.ids.join('|') : `NIL ${link.cluster ?? ''}`;
}

/**
 * Counts the decisions on each term. A document's examples can be replaced, which is how an undone
 * decision is forgotten.
 */
export class Memory {
  private readonly byDocument = new Map<string, readonly TrainingExample[]>();
  private readonly byTerm = new Map<string, TermCounts>();
  private readonly uses = new Map<string, number>();
  private readonly prefixes = new Map<string, number>();

  constructor(examples: Iterable<[string, readonly TrainingExample[]]> = []) {
    for (const [documentId, own] of examples) {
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
  set(documentId: string, examples: readonly TrainingExample[]): void {
    const changes = new Map<TrainingExample, number>();
    this.examplesFrom(documentId).forEach((example) => add(changes, example, -1));
    examples.forEach((example) => add(changes, example, 1));
    this.byDocument.set(documentId, examples);
    // Removals first, so that a replaced term takes the spelling of its new example.
    const inOrder = [...changes].sort(([, a], [, b]) => Math.sign(a) - Math.sign(b));
    inOrder.forEach(([example, by]) => this.count(example, by, documentId));
  }

  recall(words: string): TermCounts | undefined {
    return this.byTerm.get(termOf(words));
  }

  all(): Iterable<TermCounts> {
    return this.byTerm.values();
  }

  /**
   * Whether a term seems to have its meaning only in the few documents that gave it one: it is
   * short, and each of them also has longer words for the same concept.
   */
  isLocalShorthand({ words, links, documents }: TermCounts): boolean {
    if (links.size === 0 || documents.size > MAX_LOCAL_DOCUMENTS || !isShort(words)) {
      return false;
    }
    const isFullForm = (other: TrainingExample) =>
      other.link?.kind === 'concepts' && links.has(linkName(other.link)) && !isShort(other.words);
    return [...documents.keys()].every((id) => this.examplesFrom(id).some(isFullForm));
  }

  /** The number of examples with this link. */
  usesOf(link: Link): number {
    return this.uses.get(linkName(link)) ?? 0;
  }

  /** Whether some linked term starts with these folded words, which are joined by spaces. */
  hasPrefix(folded: string): boolean {
    return this.prefixes.has(folded);
  }

  private count({ words, link, className }: TrainingExample, by: number, documentId: string): void {
    const term = termOf(words);
    const known: TermCounts = this.byTerm.get(term) ?? {
      words,
      rejections: 0,
      documents: new Map(),
      links: new Map(),
    };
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
      add(known.documents, documentId, by);
      add(tally.classes, className, by);
      add(this.uses, name, by);
      let prefix = '';
      for (const { folded } of wordsOf(words)) {
        prefix += prefix === '' ? folded : ` ${folded}`;
        add(this.prefixes, prefix, by);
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

function add<Key>(counts: Map<Key, number>, key: Key, by: number): void {
  const count = (counts.get(key) ?? 0) + by;
  if (count === 0) {
    counts.delete(key);
  } else {
    counts.set(key, count);
  }
}

/** A term's links, the most frequently chosen first. */
export function linksByCount(known: TermCounts | undefined) {
  return [...(known?.links ?? [])]
    .sort(([a, ofA], [b, ofB]) => ofB.count - ofA.count || compareText(a, b))
    .map(([, tally]) => tally);
}

/** The number of times that a term was accepted, with any link. */
export function acceptsOf(known: TermCounts | undefined): number {
  return [...(known?.links.values() ?? [])].reduce((sum, { count }) => sum + count, 0);
}
