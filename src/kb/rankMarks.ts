import { Column } from '../util/column';

/** Up to this share of all ranks, listing the marked ones is faster than going through all marks. */
const MAX_LISTED_SHARE = 1 / 500;

/**
 * A counter for each rank of a search index. It takes megabytes and is shared, so one search must
 * finish with it before the next one starts.
 */
export class RankMarks {
  /** A Buffer, because its `indexOf` is many times faster than a typed array's. */
  private readonly marks: Buffer;
  /** The ranks whose mark is not 0, unless they are too many. */
  private listed: Column | undefined = new Column();

  constructor(size: number) {
    this.marks = Buffer.alloc(size);
  }

  clear(): this {
    if (this.listed) {
      this.listed.range().forEach((rank) => (this.marks[rank] = 0));
    } else {
      this.marks.fill(0);
    }
    this.listed = new Column();
    return this;
  }

  /** Increments those of the ranks that have `mark`, and returns how many have. */
  advance(ranks: Uint32Array, mark: number): number {
    const { marks, listed } = this;
    if (mark === 0 && listed) {
      if (listed.length + ranks.length > MAX_LISTED_SHARE * marks.length) {
        this.listed = undefined;
      } else {
        ranks.forEach((rank) => listed.push(rank));
      }
    }
    let count = 0;
    for (let place = 0; place < ranks.length; place++) {
      if (marks[ranks[place]] === mark) {
        marks[ranks[place]]++;
        count++;
      }
    }
    return count;
  }

  /** Yields the ranks that have the mark, in order. */
  *having(mark: number): Generator<number> {
    const { marks, listed } = this;
    if (listed) {
      const ranks = listed.range().filter((rank) => marks[rank] === mark);
      yield* new Set(ranks.sort());
      return;
    }
    for (let rank = marks.indexOf(mark); rank >= 0; rank = marks.indexOf(mark, rank + 1)) {
      yield rank;
    }
  }
}
