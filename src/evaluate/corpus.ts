import type { Document } from '../model/document';
import type { Mention } from '../model/mention';
import { addTo } from '../text/collections';
import { compareText } from '../text/strings';

/** One side of an evaluation: the gold, or the output of a system. */
export interface Corpus {
  name: string;
  /** By id. Several copies of one document are scored as one. */
  documents: Map<string, Document[]>;
}

export async function collectCorpus(
  name: string,
  source: AsyncIterable<Document> | Iterable<Document>,
): Promise<Corpus> {
  const documents = new Map<string, Document[]>();
  for await (const document of source) {
    // A rejected mention records that there is no mention here.
    const mentions = document.mentions.filter(({ status }) => status !== 'REJECTED');
    addTo(documents, document.id, { ...document, mentions });
  }
  return { name, documents };
}

export function documentsOf(corpus: Corpus): Document[] {
  return [...corpus.documents.values()].flat();
}

export function mentionsOf(corpus: Corpus): Mention[] {
  return documentsOf(corpus).flatMap(({ mentions }) => mentions);
}

export function classNamesOf(corpus: Corpus): string[] {
  const names = mentionsOf(corpus).flatMap(({ className }) => className ?? []);
  return [...new Set(names)].sort(compareText);
}

/** The first copy of a document that has its text. */
export function documentWithText(corpus: Corpus, id: string): Document | undefined {
  return corpus.documents.get(id)?.find(({ text }) => text !== undefined);
}
