import type { Document } from '../model/document';
import { isDecided, type Mention } from '../model/mention';
import { addTo, concatMap, memoizeWeakly } from '../util/collections';
import { compareText } from '../util/strings';

/** One side of an evaluation: the gold, or the output of a system. */
export interface Corpus {
  name: string;
  /** By id. Several copies of one document are scored as one. */
  documents: Map<string, Document[]>;
  /** The ids of the documents that held a person's decision when they were read, a rejection included. */
  decidedIn?: ReadonlySet<string>;
}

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
    // A rejected mention records that there is no mention here.
    const mentions = document.mentions.filter(({ status }) => status !== 'REJECTED');
    addTo(documents, document.id, { ...document, mentions });
  }
  return { name, documents, decidedIn };
}

/** In brat and BioC a status is an extra that few mentions have, so the lack of one says nothing. */
function hasOptionalStatuses({ source, metadata, mentions }: Document): boolean {
  const path = source?.annotationPath ?? '';
  // BioC's JSON has no ending of its own, and a sidecar keeps the metadata of what was imported.
  const isFromBioc = metadata?.bioc !== undefined || mentions.some((one) => one.metadata?.bioc);
  return /\.(ann|a[12]|xml)(\.gz)?$/i.test(path) || (isFromBioc && !/\.jsonl(\.gz)?$/i.test(path));
}

export function documentsOf(corpus: Corpus): Document[] {
  return concatMap(corpus.documents.values(), (copies) => copies);
}

export function mentionsOf(corpus: Corpus): Mention[] {
  return concatMap(documentsOf(corpus), ({ mentions }) => mentions);
}

/** Sorted. */
export const classNamesOf = memoizeWeakly((corpus: Corpus): string[] => {
  const names = new Set<string | undefined>();
  for (const { mentions } of documentsOf(corpus)) {
    mentions.forEach(({ className }) => names.add(className));
  }
  return [...names].filter((name) => name !== undefined).sort(compareText);
});

/** The first copy of a document that has its text. */
export function documentWithText(corpus: Corpus, id: string): Document | undefined {
  return corpus.documents.get(id)?.find(({ text }) => text !== undefined);
}
