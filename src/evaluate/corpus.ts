import type { Document } from '../model/document';
import { isDecided, type Mention } from '../model/mention';
import { addTo, concatMap, memoizeWeakly } from '../util/collections';
import { compareText } from '../util/strings';

/** One side of an evaluation: the gold, or the output of a system. */
export interface Corpus {
  name: string;
  /** The documents by id. Several documents with the same id are scored as one. */
  documents: Map<string, Document[]>;
  /** The ids of the documents in which a person has made a decision, including a rejection. */
  decidedIn?: ReadonlySet<string>;
}

/** Reads documents into a corpus, without their rejected mentions. */
export async function collectCorpus(
  name: string,
  source: AsyncIterable<Document> | Iterable<Document>,
): Promise<Corpus> {
  const documents = new Map<string, Document[]>();
  const decidedIn = new Set<string>();
  for await (const document of source) {
    if (document.mentions.some(isDecided) && !hasOptionalStatuses(document)) {
      decidedIn.add(document.id);
    }
    // A rejected mention is not a mention, so it is not scored.
    const mentions = document.mentions.filter(({ status }) => status !== 'REJECTED');
    addTo(documents, document.id, { ...document, mentions });
  }
  return { name, documents, decidedIn };
}

/** In brat and BioC, few mentions carry a status, so a missing one does not mean "unreviewed". */
function hasOptionalStatuses({ source, metadata, mentions }: Document): boolean {
  const path = source?.annotationPath ?? '';
  // BioC JSON has no extension of its own, so detect it by metadata. Exclude sidecars, which keep
  // the metadata of imported files.
  const isFromBioc = metadata?.bioc !== undefined || mentions.some((one) => one.metadata?.bioc);
  return /\.(ann|a[12]|xml)(\.gz)?$/i.test(path) || (isFromBioc && !/\.jsonl(\.gz)?$/i.test(path));
}

export function documentsOf(corpus: Corpus): Document[] {
  return concatMap(corpus.documents.values(), (copies) => copies);
}

export function mentionsOf(corpus: Corpus): Mention[] {
  return concatMap(documentsOf(corpus), ({ mentions }) => mentions);
}

/** How many mentions have each class name. */
export type ClassCounts = ReadonlyMap<string, number>;

export const classCountsOf = memoizeWeakly((corpus: Corpus): ClassCounts => {
  const counts = new Map<string, number>();
  for (const { mentions } of documentsOf(corpus)) {
    for (const { className } of mentions) {
      if (className !== undefined) {
        counts.set(className, (counts.get(className) ?? 0) + 1);
      }
    }
  }
  return counts;
});

/** Returns the class names that a corpus uses, sorted. */
export function classNamesOf(corpus: Corpus): string[] {
  return [...classCountsOf(corpus).keys()].sort(compareText);
}

/** Returns the first document with this id that has a text. */
export function documentWithText(corpus: Corpus, id: string): Document | undefined {
  return corpus.documents.get(id)?.find(({ text }) => text !== undefined);
}
