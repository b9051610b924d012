import { canonicalIds, type IdRules } from '../../kb/idRules';
import { isSymbol } from '../../kb/symbols';
import type { Document } from '../../model/document';
import { linkTo, type Link } from '../../model/mention';
import { plainLetters } from '../../text/characters';
import { quote } from '../../text/span';
import { compareText } from '../../text/strings';
import { keyOf, wordsOf } from '../../text/words';
import type { Lesson } from './model';

/** Equal for words that are one term: folded, but in their own case if they are a symbol. */
export function termOf(words: string): string {
  return isSymbol(words) ? plainLetters(words) : keyOf(words);
}

/** What the mentions of a document teach. Those without a link, other than rejections, teach nothing. */
export function lessonsOf(
  { text, mentions }: Pick<Document, 'text' | 'mentions'>,
  rules: IdRules,
): Lesson[] {
  return mentions
    .filter(({ link, status }) => text !== undefined && (link || status === 'REJECTED'))
    .map(({ spans, link, className }) => ({
      words: quote(text ?? '', spans),
      link: link?.kind === 'concepts' ? linkTo(...canonicalIds(link.ids, rules)) : link,
      className,
    }));
}

/** For what a document teaches by leaving words unmarked. The editor replaces its other lessons at each decision. */
export function unmarkedKey(documentId: string): string {
  return `${documentId}\0unmarked`;
}

/** What is known of one term. */
export interface Recollection {
  words: string;
  rejections: number;
  /** By `linkName`. */
  links: Map<string, { link: Link; count: number; classes: Map<string | undefined, number> }>;
}

export function linkName(link: Link): string {
  return link.kind === 'concepts' ? link.ids.join('|') : `NIL ${link.cluster ?? ''}`;
}

/** Counts what people have said of each term. A document's lessons can be replaced, which is how undo unlearns. */
export class Memory {
  private readonly byDocument = new Map<string, readonly Lesson[]>();
  private readonly byTerm = new Map<string, Recollection>();
  private readonly uses = new Map<string, number>();
  private readonly beginnings = new Map<string, number>();

  constructor(lessons: Iterable<[string, readonly Lesson[]]> = []) {
    for (const [documentId, own] of lessons) {
      this.set(documentId, own);
    }
  }

  /** How many terms it knows. */
  get size(): number {
    return this.byTerm.size;
  }

  get isEmpty(): boolean {
    return this.byTerm.size === 0;
  }

  /** Takes the place of whatever was learnt from that document before. */
  set(documentId: string, lessons: readonly Lesson[]): void {
    const before = this.byDocument.get(documentId) ?? [];
    if (lessons.length < before.length) {
      // With a decision taken back, the text no longer counts as read.
      this.set(unmarkedKey(documentId), []);
    }
    before.forEach((lesson) => this.count(lesson, -1));
    this.byDocument.set(documentId, lessons);
    lessons.forEach((lesson) => this.count(lesson, 1));
  }

  recall(words: string): Recollection | undefined {
    return this.byTerm.get(termOf(words));
  }

  all(): Iterable<Recollection> {
    return this.byTerm.values();
  }

  /** How many mentions have this link. */
  usesOf(link: Link): number {
    return this.uses.get(linkName(link)) ?? 0;
  }

  /** Whether some linked term starts with these folded words, joined by spaces. */
  hasBeginning(folded: string): boolean {
    return this.beginnings.has(folded);
  }

  private count({ words, link, className }: Lesson, by: 1 | -1): void {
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

function add<Key>(counts: Map<Key, number>, key: Key, by: number): void {
  const count = (counts.get(key) ?? 0) + by;
  if (count === 0) {
    counts.delete(key);
  } else {
    counts.set(key, count);
  }
}

/** The most chosen first. */
export function linksByCount(known: Recollection | undefined) {
  return [...(known?.links ?? [])]
    .sort(([a, ofA], [b, ofB]) => ofB.count - ofA.count || compareText(a, b))
    .map(([, tally]) => tally);
}

export function acceptsOf(known: Recollection | undefined): number {
  return [...(known?.links.values() ?? [])].reduce((sum, { count }) => sum + count, 0);
}
