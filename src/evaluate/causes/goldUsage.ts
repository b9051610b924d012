import type { Document } from '../../model/document';
import { extent } from '../../text/span';
import { wordsOf } from '../../text/words';
import { type Annotation, linkKey } from '../annotations';
import { type Corpus, documentsOf } from '../corpus';
import { editionOf } from './idSpellings';
import { type Located, locationKey, SpanIndex } from './spanIndex';
import { Tally } from './tally';
import { isLowercased, termOf, wordsAt } from './wording';

/** Longer mentions are not searched for in the texts, which keeps the search linear. */
const MAX_TERM_WORDS = 12;
/** A gold of names has hardly any mention in lower case. */
const MAX_LOWERCASE_SHARE = 0.1;

/** A place where a text has words that the gold marks somewhere. */
export interface Occurrence extends Located {
  document: Document;
  term: string;
}

/** How often the gold does something, in one document and in the others. */
export interface Uses {
  here: number;
  elsewhere: number;
}

/** How the gold treats each term: where it marks it, with which links, and where it does not. */
export class GoldUsage {
  /** Occurrences that no gold mention touches. */
  readonly unmarked: Occurrence[] = [];
  /** Occurrences that overlap a gold mention without being one. */
  readonly overlapped: SpanIndex<Occurrence>;
  /** Every mention of the gold, also those that are not scored. */
  readonly mentions: SpanIndex<Located>;
  /** Whether the gold marks names, so that a common word is out of place in it. */
  readonly marksNames: boolean;
  /** The language of most of the gold's links to Wikipedia or DBpedia. */
  readonly edition: string | undefined;

  private readonly links = new Tally();
  private readonly linksByDocument = new Tally();
  private readonly linksBySpelling = new Tally();
  private readonly unmarkedByDocument = new Tally();
  private readonly overlappedByDocument = new Tally();
  private readonly terms = new Map<Annotation, string>();

  constructor(corpus: Corpus, gold: Annotation[]) {
    const editions = new Tally();
    let lowercased = 0;
    for (const annotation of gold) {
      this.count(annotation);
      annotation.ids.flatMap((id) => editionOf(id) ?? []).forEach((one) => editions.add('', one));
      lowercased += Number(isLowercased(wordsAt(annotation)));
    }
    this.edition = editions.ranked('').at(0);
    this.marksNames = lowercased <= gold.length * MAX_LOWERCASE_SHARE;

    // The annotations' copies come last, as they may have been given a text.
    const copies = [...documentsOf(corpus), ...new Set(gold.map(({ document }) => document))];
    const texts = [...new Set(copies)].filter(({ text }) => text !== undefined);
    const located = [...new Set(copies)].flatMap((document) =>
      document.mentions.map((mention) => ({ document, mention })),
    );
    this.mentions = new SpanIndex<Located>(located, (one) => one);
    const overlapped = this.search(new Map(texts.map((document) => [document.id, document])));
    this.overlapped = new SpanIndex(overlapped, (one) => one);
  }

  /** Empty without a text. */
  termAt(annotation: Annotation): string {
    return this.terms.get(annotation) ?? termOf(wordsAt(annotation));
  }

  /** The gold's links for a term, as link keys: the most frequent in the document, and overall. */
  commonLinks(term: string, documentId: string): string[] {
    const here = this.linksByDocument.ranked(`${term}\n${documentId}`);
    return [...new Set([...here.slice(0, 2), ...this.links.ranked(term).slice(0, 2)])];
  }

  /** How often the term is marked: with this link, or with any. */
  marked(term: string, documentId: string, link?: string): Uses {
    const count = (tally: Tally, key: string) =>
      link === undefined ? tally.total(key) : tally.count(key, link);
    const here = count(this.linksByDocument, `${term}\n${documentId}`);
    return { here, elsewhere: count(this.links, term) - here };
  }

  leftOut(term: string, documentId: string): Uses {
    const here = this.unmarkedByDocument.count(term, documentId);
    return { here, elsewhere: this.unmarkedByDocument.total(term) - here };
  }

  /** How often the term overlaps a mention without being one, as "fever" does "high fever". */
  embedded(term: string, documentId: string): Uses {
    const here = this.overlappedByDocument.count(term, documentId);
    return { here, elsewhere: this.overlappedByDocument.total(term) - here };
  }

  /** The links that these exact words have most often. Several may tie. */
  popularLinks(words: string): string[] {
    const ranked = this.linksBySpelling.ranked(words);
    const most = this.linksBySpelling.count(words, ranked[0]);
    return ranked.filter((link) => this.linksBySpelling.count(words, link) === most);
  }

  private count(annotation: Annotation): void {
    const words = wordsAt(annotation);
    const term = termOf(words);
    this.terms.set(annotation, term);
    if (term === '') {
      return;
    }
    const link = linkKey(annotation);
    this.links.add(term, link);
    this.linksByDocument.add(`${term}\n${annotation.document.id}`, link);
    if (annotation.ids.length > 0) {
      this.linksBySpelling.add(words, link);
    }
  }

  /** Notes the unmarked occurrences, and returns the overlapped ones. */
  private search(documents: Map<string, Document>): Occurrence[] {
    const beginnings = new Set<string>();
    for (const words of new Set([...this.terms.keys()].map(wordsAt))) {
      let key = '';
      for (const word of wordsOf(words).slice(0, MAX_TERM_WORDS)) {
        key += ` ${word.folded}`;
        beginnings.add(key);
      }
    }
    const overlapped: Occurrence[] = [];
    for (const document of documents.values()) {
      let coveredTo = 0;
      for (const occurrence of this.occurrences(document, beginnings)) {
        const touched = this.mentions.overlapping(occurrence);
        const { end } = extent(occurrence.mention.spans);
        if (touched.length === 0 && end > coveredTo) {
          coveredTo = end;
          this.unmarked.push(occurrence);
          this.unmarkedByDocument.add(occurrence.term, document.id);
        } else if (touched.every((other) => locationKey(other) !== locationKey(occurrence))) {
          overlapped.push(occurrence);
          this.overlappedByDocument.add(occurrence.term, document.id);
        }
      }
    }
    return overlapped;
  }

  /** In text order, the longer first. */
  private *occurrences(document: Document, beginnings: Set<string>): Generator<Occurrence> {
    const text = document.text ?? '';
    const words = wordsOf(text);
    for (let first = 0; first < words.length; first++) {
      const found: Occurrence[] = [];
      let key = '';
      for (let last = first; last < words.length; last++) {
        key += ` ${words[last].folded}`;
        if (!beginnings.has(key)) {
          break;
        }
        const span = { start: words[first].start, end: words[last].end };
        const term = termOf(text.slice(span.start, span.end));
        if (this.links.total(term) > 0) {
          found.unshift({ document, mention: { spans: [span] }, term });
        }
      }
      yield* found;
    }
  }
}

/** The reverse of `linkKey`. */
export function idsOfLink(link: string): string[] {
  return JSON.parse(link) as string[];
}
