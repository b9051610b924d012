import { isPlaced } from '../../model/mention';
import { concatMap, memoize, memoizeWeakly } from '../../util/collections';
import { extent, spansKey } from '../../text/span';
import { Annotation, clusterKey, linkKeyOf, type GoldAndSystem } from '../annotations';
import { Keys } from './keys';

/** neleval's names for the fields that a measure can compare. */
export const FIELDS = ['docid', 'start', 'end', 'span', 'type', 'kbid', 'eid'] as const;
export type Field = (typeof FIELDS)[number];

/** A selection of gold rows and system rows, as row numbers in `table`. */
export interface Rows {
  gold: readonly number[];
  system: readonly number[];
  table: Table;
}

export type Filter = (annotation: Annotation) => boolean;

/** The columns from which the keys of `FIELDS` are built. */
const COLUMNS = {
  // A misplaced mention gets a different document id, so that it matches no gold mention. An id
  // alone keeps its document, and only its span matches nothing.
  docid: ({ document, mention }: Annotation) =>
    isPlaced(mention) || mention.unlocated === 'idOnly' ? document.id : `\0${document.id}`,
  start: ({ mention }: Annotation) => mention.spans[0].start,
  end: ({ mention }: Annotation) => extent(mention.spans).end,
  gaps: ({ mention }: Annotation) => mention.spans.length > 1 && spansKey(mention.spans),
  type: ({ mention }: Annotation) => mention.className,
  kbid: ({ linkKey }: Annotation) => linkKey,
  eid: clusterKey,
};
type Column = keyof typeof COLUMNS;

/**
 * Has a row for each gold and system mention, followed by one for each part of a composite link.
 */
class Table {
  readonly annotations: Annotation[];
  private readonly partRows = new Map<number, number[]>();

  constructor({ gold, system }: GoldAndSystem) {
    this.annotations = gold.concat(system);
    // `forEach` does not visit the rows that are appended during the loop.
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

  /** Returns the rows with each composite replaced by its parts. */
  inParts(rows: readonly number[]): readonly number[] {
    const { partRows } = this;
    return partRows.size === 0 ? rows : concatMap(rows, (row) => partRows.get(row) ?? [row]);
  }

  /** Returns keys that are equal for rows, gold or system, that agree in all of these fields. */
  keysOf(fields: readonly Field[]): Keys {
    return this.keysOfFields(fields.join('+'));
  }

  /** Whether each row passes the filter. */
  readonly filterResultsOf = memoize((filter: Filter) => this.annotations.map(filter));

  private readonly keysOfFields = memoize((joined: string) =>
    this.keysOfColumns(columnsOf(joined.split('+')).join('+')),
  );

  /** Cached, because measures share keys, and a key over several columns extends a shorter one. */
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

/** Cached, because several measures have the same filter. */
const selectionsOf = memoizeWeakly((rows: Rows) =>
  memoize((filter: Filter) => selectRows(rows, filter)),
);

function selectRows({ gold, system, table }: Rows, filter: Filter): Rows {
  const passes = table.filterResultsOf(filter);
  const select = (rows: readonly number[]) => rows.filter((row) => passes[row]);
  return { gold: select(gold), system: select(system), table };
}

/** Partitions the gold and system rows by key. */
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

/** Returns any one mention of a part, from which the part's name can be read. */
export function sampleOf({ gold, system, table }: Rows): Annotation {
  return table.annotations[gold.at(0) ?? system[0]];
}
