// Divides documents into train, dev and test.
import { referent } from '../../formats/referent';
import type { Document } from '../../model/document';
import { runningTextOf } from '../../text/runningText';
import { groupBy, memoizeWeakly, sum } from '../../util/collections';
import { digestOf } from '../../util/digest';
import { collapseSpace, compareText } from '../../util/strings';

export const PARTS = ['train', 'dev', 'test'] as const;
export type Part = (typeof PARTS)[number];

export interface Split {
  /** In percent of the documents. */
  shares: Record<Part, number>;
  seed: number;
}

/** The number of documents in each part. */
export type PartSizes = Record<Part, number>;

export const DEFAULT_SEED = 0;

/** Formats sizes as in "24 in train, 3 in dev, 3 in test". */
export function describeSizes(sizes: PartSizes): string {
  return PARTS.map((part) => `${sizes[part].toLocaleString('en')} in ${part}`).join(', ');
}

/** Parses shares such as "80/10/10", "8:1:1" or "0.8,0.1,0.1", or returns an error message. */
export function parseShares(written: string): Split['shares'] | string {
  const cells = written.trim().split(/\s*[/:,-]\s*|\s+/);
  if (cells.length !== PARTS.length || !cells.every((cell) => /^\d*\.?\d+%?$/.test(cell))) {
    return `expected the shares of train, dev and test, such as 80/10/10 or 80/0/20, not "${written}"`;
  }
  const numbers = cells.map((cell) => parseFloat(cell));
  const rounded = (value: number) => Number(value.toPrecision(12));
  const total = rounded(sum(numbers));
  if (![1, 10, 100].includes(total)) {
    return `the shares must add up to 100, but ${written} gives ${total}`;
  }
  const [train, dev, test] = numbers.map((share) => rounded((share * 100) / total));
  return { train, dev, test };
}

/**
 * Returns each part's documents, sorted by id. The result depends only on the texts and the seed.
 * A part with a share stays empty only if there are fewer different texts than such parts.
 */
export function splitDocuments(documents: Document[], { shares, seed }: Split) {
  let remaining = [...groupsOf(documents)]
    .map(([key, members]) => ({ rank: digestOf(`${seed} ${key}`), members }))
    .sort((a, b) => compareText(a.rank, b.rank))
    .map(({ members }) => members);
  const parts: Record<Part, Document[]> = { train: [], dev: [], test: [] };
  // The largest part comes last and takes the rest, so that rounding never empties a small one.
  const order = PARTS.toReversed()
    .filter((part) => shares[part] > 0)
    .sort((a, b) => shares[a] - shares[b]);
  for (const [index, part] of order.entries()) {
    const later = order.length - 1 - index;
    const quota = later === 0 ? Infinity : Math.round((documents.length * shares[part]) / 100);
    const taken = takeGroups(remaining, Math.max(quota, 1), remaining.length - later);
    parts[part] = [...taken].flat().sort(compareDocuments);
    remaining = remaining.filter((group) => !taken.has(group));
  }
  return parts;
}

/** Takes the first groups that fit the quota of documents or, if none does, the smallest. */
function takeGroups(groups: Document[][], quota: number, maxGroups: number): Set<Document[]> {
  const taken = new Set<Document[]>();
  let size = 0;
  for (const group of groups) {
    if (taken.size < maxGroups && size + group.length <= quota) {
      taken.add(group);
      size += group.length;
    }
  }
  return size > 0 ? taken : new Set(groups.toSorted((a, b) => a.length - b.length).slice(0, 1));
}

/** Groups by text, apart from white space and XML markup. A document without a text goes with its id. */
function groupsOf(documents: Document[]): Map<string, Document[]> {
  const keyOf = memoizeWeakly(({ text = '' }: Document) =>
    digestOf(collapseSpace((runningTextOf(text)?.text ?? text).normalize()).trim()),
  );
  const withText = documents.filter(({ text }) => text !== undefined);
  const keysById = new Map(withText.map((document) => [document.id, keyOf(document)]));
  return groupBy(documents, (document) =>
    document.text === undefined
      ? (keysById.get(document.id) ?? `id ${document.id}`)
      : keyOf(document),
  );
}

const contentOf = memoizeWeakly((document: Document) => referent.write(document, () => undefined));

function compareDocuments(a: Document, b: Document): number {
  return compareText(a.id, b.id) || compareText(contentOf(a), contentOf(b));
}
