import type { Document } from '../../model/document';
import { concatMap, memoize } from '../../util/collections';
import { compareSpans, quote, type Span } from '../../text/span';
import { type Annotation, spanKeyOf } from '../annotations';
import { type Corpus, documentsOf } from '../corpus';
import { type PhraseTrie, buildPhraseTrie, prefixMatches } from './phraseTrie';
import { editionOf } from './idSpellings';
import { type Located, SpanIndex, type SpanRef } from './spanIndex';
import { Tally } from './tally';
import { isLowercased, MAX_LOWERCASE_SHARE, termOf, wordsAt } from './wording';

/** An occurrence in a text of a term that the gold annotates somewhere. */
interface Occurrence extends SpanRef {
  term: string;
}

/** A count, split into the current document and all other documents. */
export interface Uses {
  here: number;
  elsewhere: number;
}

/** Statistics on each term in the gold: where it is annotated, with which links, and where not. */
export class GoldUsage {
  /** Occurrences that overlap no gold mention. */
  readonly unmarked: Occurrence[] = [];
  /** Occurrences that overlap a gold mention but have a different span. */
  readonly overlapped: SpanIndex<Occurrence>;
  /** Every gold mention, including those that are not scored. */
  readonly mentions: SpanIndex<Located>;
  /** Whether the gold annotates proper names, which makes a lower-case mention suspicious. */
  readonly marksNames: boolean;
  /** The language of most of the gold's links to Wikipedia or DBpedia. */
  readonly edition: string | undefined;

  /** Memoised, because the same words recur throughout a corpus. */
  readonly termOf = memoize(termOf);

  private readonly links = new Tally();
  private readonly linksIn = new Map<string, Tally>();
  private readonly linksBySpelling = new Tally();
  private readonly unmarkedByDocument = new Tally();
  private readonly overlappedByDocument = new Tally();

  constructor(corpus: Corpus, gold: Annotation[]) {
    const editions = new Tally();
    const spellings = new Set<string>();
    let lowercased = 0;
    for (const annotation of gold) {
      const words = wordsAt(annotation);
      spellings.add(words);
      this.count(annotation, words);
      lowercased += Number(isLowercased(words));
      for (const edition of annotation.ids.map(editionOf)) {
        if (edition !== undefined) {
          editions.add('', edition);
        }
      }
    }
    this.edition = editions.ranked('').at(0);
    this.marksNames = lowercased <= gold.length * MAX_LOWERCASE_SHARE;

    // Add the annotations' documents last so that they win: they may have been given a text.
    const copies = new Set(documentsOf(corpus));
    gold.forEach(({ document }) => copies.add(document));
    const texts = [...copies].filter(({ text }) => text !== undefined);
    this.mentions = new SpanIndex<Located>(
      concatMap(copies, (document) => document.mentions.map((mention) => ({ document, mention }))),
    );
    const documents = new Map(texts.map((document) => [document.id, document]));
    this.overlapped = new SpanIndex(this.search(documents.values(), buildPhraseTrie(spellings)));
  }

  /** Returns the term at a span, or '' if the document has no text. */
  termAt(place: SpanRef): string {
    return this.termOf(wordsAt(place));
  }

  /**
   * Returns the keys of a term's two commonest gold links in this document, then its two overall.
   */
  commonLinks(term: string, documentId: string): string[] {
    const here = this.linksIn.get(documentId)?.ranked(term) ?? [];
    return here.slice(0, 2).concat(this.links.ranked(term).slice(0, 2));
  }

  /** Counts the gold mentions of a term: those with `link` if it is given, otherwise all. */
  marked(term: string, documentId: string, link?: string): Uses {
    const count = (tally: Tally) =>
      link === undefined ? tally.total(term) : tally.count(term, link);
    const inDocument = this.linksIn.get(documentId);
    const here = inDocument ? count(inDocument) : 0;
    return { here, elsewhere: count(this.links) - here };
  }

  leftOut(term: string, documentId: string): Uses {
    const here = this.unmarkedByDocument.count(term, documentId);
    return { here, elsewhere: this.unmarkedByDocument.total(term) - here };
  }

  /** Counts the occurrences that overlap a different gold mention, like "fever" in "high fever". */
  embedded(term: string, documentId: string): Uses {
    const here = this.overlappedByDocument.count(term, documentId);
    return { here, elsewhere: this.overlappedByDocument.total(term) - here };
  }

  /** Returns the links that the gold gives these exact words most often. Several may tie. */
  readonly popularLinks = memoize((words: string): ReadonlySet<string> => {
    const ranked = this.linksBySpelling.ranked(words);
    const most = this.linksBySpelling.count(words, ranked[0]);
    return new Set(ranked.filter((link) => this.linksBySpelling.count(words, link) === most));
  });

  private count({ document, ids, linkKey }: Annotation, words: string): void {
    const term = this.termOf(words);
    if (term === '') {
      return;
    }
    const inDocument = this.linksIn.get(document.id) ?? new Tally();
    this.linksIn.set(document.id, inDocument);
    inDocument.add(term, linkKey);
    this.links.add(term, linkKey);
    if (ids.length > 0) {
      this.linksBySpelling.add(words, linkKey);
    }
  }

  /** Records the unannotated occurrences, and returns those that overlap a gold mention. */
  private search(documents: Iterable<Document>, trie: PhraseTrie): Occurrence[] {
    const overlapped: Occurrence[] = [];
    for (const document of documents) {
      let coveredTo = 0;
      for (const span of prefixMatches(document.text ?? '', trie)) {
        const mention = { spans: [span] };
        const touched = this.mentions.overlapping({ document, mention });
        if (touched.some((other) => isJust(other.mention.spans, span))) {
          continue;
        }
        const term = this.termOf(quote(document.text ?? '', mention.spans));
        if (this.links.total(term) === 0) {
          continue;
        }
        const occurrence = { document, mention, spanKey: spanKeyOf(document.id, [span]), term };
        if (touched.length === 0 && span.end > coveredTo) {
          coveredTo = span.end;
          this.unmarked.push(occurrence);
          this.unmarkedByDocument.add(term, document.id);
        } else {
          overlapped.push(occurrence);
          this.overlappedByDocument.add(term, document.id);
        }
      }
    }
    return overlapped;
  }
}

function isJust(spans: Span[], span: Span): boolean {
  return spans.length === 1 && compareSpans(spans[0], span) === 0;
}
