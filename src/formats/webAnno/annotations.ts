// Groups the cells of a WebAnno layer into annotations.
import { parseEntry, splitStack } from './cells';
import type { Layer } from './parse';
import type { PlacedRow } from './text';

export interface Annotation {
  rows: PlacedRow[];
  /**
   * How relations and slots refer to the annotation: its first row, and its number if it has one.
   */
  address: string;
  /** The features that have a value. */
  features: Map<string, string>;
  /** The number of its coreference chain. */
  chain?: string;
}

export interface Relation {
  layer: string;
  from: string;
  to: string;
  features: Record<string, string>;
}

/** The part of an annotation that is on one row. */
interface Piece extends Pick<Annotation, 'features' | 'chain'> {
  id?: string;
}

export function annotationsOf(layer: Layer, rows: PlacedRow[]): Annotation[] {
  const annotations: Annotation[] = [];
  const byId = new Map<string, Annotation>();
  for (const row of rows) {
    for (const entries of stackOf(layer, row)) {
      const { id, ...piece } = (layer.kind === 'chain' ? chainPiece : spanPiece)(layer, entries);
      const begun = id === undefined ? undefined : byId.get(id);
      const last = begun?.rows.at(-1);
      // Scripts reuse numbers, so only an adjacent token continues an annotation.
      if (begun && last && row.tokenNumber <= last.tokenNumber + 1) {
        if (row.end > last.end) {
          begun.rows.push(row);
        }
        continue;
      }
      const annotation = { ...piece, rows: [row], address: addressOf(row.address, id) };
      annotations.push(annotation);
      if (id !== undefined) {
        byId.set(id, annotation);
      }
    }
  }
  return annotations;
}

/** A relation is on its target's row. Its last column is the source, as in "1-2[3_4]". */
export function relationsOf(layer: Layer, rows: PlacedRow[]): Relation[] {
  return rows.flatMap((row) =>
    stackOf(layer, row).map((entries) => {
      const [source, fromId, toId] = (entries.at(-1) ?? '').split(/[[_\]]/);
      return {
        layer: layer.name,
        from: addressOf(source, fromId),
        to: addressOf(row.address, toId),
        features: Object.fromEntries(spanPiece(layer, entries.slice(0, -1)).features),
      };
    }),
  );
}

export function isSlot(feature = ''): boolean {
  return feature.startsWith('ROLE_');
}

function addressOf(token: string, id: string | undefined): string {
  return id === undefined || id === '0' ? token : `${token}[${id}]`;
}

/** For each annotation on the row, its entry in each of the layer's columns. */
function stackOf({ features, firstColumn }: Layer, { cells }: PlacedRow): string[][] {
  const columns = features.map((_, index) => splitStack(cells[firstColumn + index] ?? ''));
  const height = Math.max(...columns.map(({ length }) => length));
  return Array.from({ length: height }, (_, level) =>
    columns.map((column) => column[level] ?? '*'),
  );
}

function spanPiece(layer: Layer, entries: string[]): Piece {
  const piece: Piece = { features: new Map() };
  for (const [index, entry] of entries.entries()) {
    const previous = layer.features[index - 1];
    // The column after a slot's roles holds its targets, whose numbers are not this annotation's.
    if (isSlot(previous)) {
      if (piece.features.has(previous) || !/^[*_]$/.test(entry)) {
        piece.features.set(`${previous} targets`, entry);
      }
      continue;
    }
    const { value, id } = parseEntry(entry);
    piece.id ??= id;
    if (value !== undefined) {
      piece.features.set(layer.features[index], value);
    }
  }
  return piece;
}

/** One column has the type, as in "pronoun[1]", and one the arc, chain and position: "*->1-2". */
function chainPiece(layer: Layer, entries: string[]): Piece {
  const piece: Piece = { features: new Map() };
  for (const [index, entry] of entries.entries()) {
    const arc = /->(\d+)-\d+$/.exec(entry);
    const { value, id } = parseEntry(entry.slice(0, arc?.index));
    piece.chain ??= arc?.[1] ?? id;
    piece.id ??= arc?.[0].slice('->'.length);
    if (value !== undefined) {
      piece.features.set(layer.features[index], value);
    }
  }
  return piece;
}
