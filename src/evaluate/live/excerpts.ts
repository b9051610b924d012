// Cuts parts out of the corpora that can be scored alone. A mention's outcome depends only on the
// mentions and corrections that overlap it, so such a part ends where nothing overlaps its edge.
import { spansFromStored } from '../../formats/mentionJson';
import type { Document } from '../../model/document';
import { Offsets } from '../../text/offsets';
import { extent, union, type Span } from '../../text/span';
import { concatMap, groupBy, memoizeWeakly } from '../../util/collections';
import type { Corpus } from '../corpus';
import { corrected, type Correction, type Edit } from '../corrections';
import { overlapSearch } from '../overlapSearch';

/** The gold at one moment: what its files hold, and the lines of its corrections file. */
export interface GoldVersion {
  original: Corpus;
  corrections: Correction[];
}

/** Spans by document id. They count code points, as corrections and documents without a text do. */
export type Regions = Map<string, Span[]>;

export const WHOLE_TEXT: Span = { start: 0, end: Infinity };

/** Widens regions until they cut through no mention and no correction. */
export function widened(regions: Regions, golds: GoldVersion[], systems: Corpus[]): Regions {
  const corpora = [...new Set([...golds.map(({ original }) => original), ...systems])];
  const widen = (id: string, seeds: Span[]) => {
    const copies = corpora.flatMap(({ documents }) => documents.get(id) ?? []);
    const neighboursOf = (span: Span) => [
      span,
      ...copies.flatMap((copy) => positionsIn(copy, [span]).map((at) => regionOf(copy, at))),
      ...golds.flatMap((gold) => editsIn(gold, id, [span]).flatMap(regionsOfEdit)),
    ];
    return seeds.includes(WHOLE_TEXT) ? [WHOLE_TEXT] : closure(seeds, neighboursOf);
  };
  return new Map(Array.from(regions, ([id, seeds]) => [id, widen(id, seeds)]));
}

function closure(seeds: Span[], neighboursOf: (span: Span) => Span[]): Span[] {
  const spans = union(seeds);
  const wider = union(concatMap(spans, neighboursOf));
  const isSame = ({ start, end }: Span, at: number) =>
    start === spans[at]?.start && end === spans[at].end;
  return wider.every(isSame) ? spans : closure(wider, neighboursOf);
}

/** Returns a corpus with only these documents, and only the mentions in these regions. */
export function excerptOf(corpus: Corpus, regions: Regions): Corpus {
  const documents = new Map<string, Document[]>();
  for (const [id, spans] of regions) {
    const cut = (copy: Document) => ({
      ...copy,
      mentions: positionsIn(copy, spans).map((at) => copy.mentions[at]),
    });
    const copies = corpus.documents.get(id);
    if (copies) {
      documents.set(id, spans[0] === WHOLE_TEXT ? copies : copies.map(cut));
    }
  }
  return { ...corpus, documents };
}

/** Returns the corrected gold in these regions, and the corrections that took effect there. */
export function correctedExcerpt(gold: GoldVersion, regions: Regions) {
  const edits = [...regions].flatMap(([id, spans]) => editsIn(gold, id, spans));
  return applied(excerptOf(gold.original, regions), edits);
}

/** The full report tells of the corrections that do not fit. */
export function applied(corpus: Corpus, corrections: Correction[]) {
  const entries = corrections.map((record) => ({ record }));
  return corrected(corpus, entries, () => undefined);
}

/** The region of the mention at this position in a document's list. */
export function regionOf(document: Document, position: number): Span {
  return toRegion(document, document.mentions[position].spans);
}

/** Converts spans in the document's own unit. */
export function toRegion(document: Document, spans: readonly Span[]): Span {
  const { start, end } = offsetsOf(document).toFile(extent(spans));
  // An empty span would overlap nothing, not even itself.
  return { start, end: Math.max(end, start + 1) };
}

export function regionsOfEdit({ remove, add }: Edit): Span[] {
  return [remove, add].flatMap((part) => (part ? extent(spansFromStored(part.spans)) : []));
}

/** Builds a document's index now, so that the first fix in it does not wait for that. */
export function indexDocument(document: Document): void {
  searchOf(document);
}

const offsetsOf = memoizeWeakly(({ text = '' }: Document) => new Offsets(text, 'codePoints'));

const searchOf = memoizeWeakly((document: Document) =>
  positionSearch(document.mentions.map((_, position) => regionOf(document, position))),
);

function positionsIn(document: Document, spans: Span[]): number[] {
  return searchOf(document)(spans);
}

const editSearchesOf = memoizeWeakly(({ corrections }: GoldVersion) => {
  const edits = corrections.filter((one) => one.action === 'edit');
  const parts = edits.flatMap((edit) => regionsOfEdit(edit).map((region) => ({ edit, region })));
  const byDocument = groupBy(parts, ({ edit }) => edit.document);
  const searchIn = memoizeWeakly((own: typeof parts) =>
    positionSearch(own.map(({ region }) => region)),
  );
  return { byDocument, searchIn };
});

/** In the order of the corrections file. */
function editsIn(gold: GoldVersion, id: string, spans: Span[]): Edit[] {
  const { byDocument, searchIn } = editSearchesOf(gold);
  const parts = byDocument.get(id);
  return parts ? [...new Set(searchIn(parts)(spans).map((at) => parts[at].edit))] : [];
}

/** Returns a function that lists, in order, the positions of the regions that overlap some spans. */
function positionSearch(regions: Span[]): (spans: Span[]) => number[] {
  const byStart = [...regions.keys()].sort((a, b) => regions[a].start - regions[b].start);
  const search = overlapSearch(byStart, (position) => [regions[position]]);
  return (spans) => concatMap(spans, search).sort((a, b) => a - b);
}
