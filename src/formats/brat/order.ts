// Preserves the order and ids of a file's lines, so that an export differs only where it changed.
import { addTo } from '../../util/collections';
import { inKeptOrder } from '../asWritten';
import { isEntryId, type Entry, type Statement } from './entries';

type Remark = Pick<Statement, 'kind' | 'type' | 'targets'>;

/** Returns one key for each line. `remarks` are the statements that became part of a mention. */
export function orderOf(entries: Entry[], remarks: ReadonlySet<Entry>): string[] {
  return entries.map((entry) =>
    entry.kind !== 'span' && remarks.has(entry) ? `${entry.id} ${keyOf(entry)}` : entry.id,
  );
}

function keyOf({ kind, type, targets }: Remark): string {
  return `${targets[0].id} ${kind === 'normalisation' ? 'N' : type}`;
}

export class KeptOrder {
  readonly ids: string[] = [];
  private readonly places = new Map<string, number[]>();
  private readonly remarkIds = new Map<string, string[]>();

  constructor(order: string[] = []) {
    for (const [place, line] of order.entries()) {
      const [id, ...key] = line.split(' ');
      if (key.length > 0 && isEntryId(id) && !this.places.has(id)) {
        addTo(this.remarkIds, key.join(' '), id);
      }
      this.ids.push(id);
      addTo(this.places, id, place);
    }
  }

  hasRemark(remark: Remark): boolean {
    return this.remarkIds.has(keyOf(remark));
  }

  /** Returns the id that the original file gave to such a line. Each id is returned only once. */
  takeId(remark: Remark): string | undefined {
    return this.remarkIds.get(keyOf(remark))?.shift();
  }

  /** Restores the original order. A new line stays after the line that precedes it. */
  sort(entries: Entry[]): Entry[] {
    return inKeptOrder(entries, ({ id }) => this.places.get(id)?.shift());
  }
}
