import { isPlaced } from '../../model/mention';
import { concatMap, memoize, memoizeWeakly } from '../../util/collections';
import { extent, spansKey } from '../../text/span';
import { Annotation, clusterKey, linkKeyOf, type GoldAndSystem } from '../annotations';
import { Keys } from './keys';

/** neleval's names for what a measure can compare. */
export const FIELDS = ['docid', 'start', 'end', 'span', 'type', 'kbid', 'eid'] as const;
export type Field = (typeof FIELDS)[number];

/** Row numbers in the table: all of the two sides, or some. */
export interface Rows {
  gold: readonly number[];
  system: readonly number[];
  table: Table;
}

export type Filter = (annotation: Annotation) => boolean;

/** What the fields are made of. */
const COLUMNS = {
  // A misplaced mention stands nowhere in the gold's document, and so matches nothing there.
  docid: ({ document, mention }: Annotation) =>
    isPlaced(mention) ? document.id : `\0${document.id}`,
  start: ({ mention }: Annotation) => mention.spans[0].start,
  end: ({ mention }: Annotation) => extent(mention.spans).end,
  gaps: ({ mention }: Annotation) => mention.spans.length > 1 && spansKey(mention.spans),
  type: ({ mention }: Annotation) => mention.className,
  kbid: ({ linkKey }: Annotation) => linkKey,
  eid: clusterKey,
};
type Column = keyof typeof COLUMNS;

/** A row for each mention of both sides, and then one for each part of a composite link. */
export class Table {
  readonly annotations: Annotation[];
  private readonly partRows = new Map<number, number[]>();

  constructor({ gold, system }: GoldAndSystem) {
    this.annotations = gold.concat(system);
    // Rows that are added on the way are not visited.
    this.annotations.forEach(({ mention, document, ids }, row) => {
      if (ids.length > 1) {
        const parts = ids.map(
          (id) => new Annotation(mention, document, { ids: [id], linkKey: linkKeyOf([id]) }),
        );
        this.partRows.set(
          row,
          parts.map((part) => this.annotations.push(part) - 1),
        );
      }
    });
  }

  /** The rows, with the parts of each composite in its place. */
  inParts(rows: readonly number[]): readonly number[] {
    const { partRows } = this;
    return partRows.size === 0 ? rows : concatMap(rows, (row) => partRows.get(row) ?? [row]);
  }

  /** Keys that are equal where all of these fields are, on both sides alike. */
  keysOf(fields: readonly Field[]): Keys {
    return this.keysOfFields(fields.join('+'));
  }

  /** For each row, whether it passes. */
  readonly filterResultsOf = memoize((filter: Filter) => this.annotations.map(filter));

  private readonly keysOfFields = memoize((joined: string) =>
    this.keysOfColumns(columnsOf(joined.split('+')).join('+')),
  );

  /** Measures share their keys, and the keys of several columns build on those of fewer. */
  private readonly keysOfColumns = memoize((joined: string): Keys => {
    const cut = joined.lastIndexOf('+');
    if (cut >= 0) {
      const last = this.keysOfColumns(joined.slice(cut + 1));
      return this.keysOfColumns(joined.slice(0, cut)).and(last);
    }
    return Keys.from(this.annotations, joined === '' ? () => '' : COLUMNS[joined as Column]);
  });
}

function columnsOf(fields: string[]): string[] {
  const needed = new Set(
    fields.flatMap((field) => (field === 'span' ? ['docid', 'start', 'end', 'gaps'] : field)),
  );
  return Object.keys(COLUMNS).filter((column) => needed.has(column));
}

export function toRows(sides: GoldAndSystem): Rows {
  const { gold, system } = sides;
  return {
    gold: gold.map((_, place) => place),
    system: system.map((_, place) => gold.length + place),
    table: new Table(sides),
  };
}

export function filterRows(rows: Rows, filter: Filter): Rows {
  return selectionsOf(rows)(filter);
}

/** Several measures have the same filter. */
const selectionsOf = memoizeWeakly((rows: Rows) =>
  memoize((filter: Filter) => selectRows(rows, filter)),
);

function selectRows({ gold, system, table }: Rows, filter: Filter): Rows {
  const passes = table.filterResultsOf(filter);
  const select = (rows: readonly number[]) => rows.filter((row) => passes[row]);
  return { gold: select(gold), system: select(system), table };
}

/** Cuts both sides up by a key of each row. */
export function partition({ gold, system, table }: Rows, keys: Keys): Rows[] {
  const parts = Array.from({ length: keys.count }, () => ({
    gold: new Array<number>(),
    system: new Array<number>(),
    table,
  }));
  gold.forEach((row) => parts[keys.of(row)].gold.push(row));
  system.forEach((row) => parts[keys.of(row)].system.push(row));
  return parts.filter((part) => part.gold.length + part.system.length > 0);
}

/** Any one mention of a part, to tell which part it is. */
export function sampleOf({ gold, system, table }: Rows): Annotation {
  return table.annotations[gold.at(0) ?? system[0]];
}
