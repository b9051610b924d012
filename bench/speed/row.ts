/** One measured figure, beside a peer's from the same run where there is one. */
export interface Row {
  work: string;
  unit: string;
  ours: number;
  peer?: { name: string; value: number };
  /** Stands in the peer's place where there is none. */
  remark?: string;
  /** On the ratio of ours to the peer's if there is a peer, and else on ours. */
  budget?: { atLeast: number } | { atMost: number };
}

export interface Setting {
  /** The folder of real data. */
  data: string;
  /** For generated inputs and caches. It is removed at the end. */
  scratch: string;
}

/** A long benchmark yields each row when it has it, so that a later failure loses none. */
export type Benchmark = (setting: Setting) => Promise<Row[]> | AsyncIterable<Row>;

/** What the budget is about. */
export function figureOf({ ours, peer }: Row): number {
  return peer ? ours / peer.value : ours;
}

export function isWithinBudget(row: Row): boolean {
  const { budget } = row;
  if (!budget) {
    return true;
  }
  return 'atLeast' in budget ? figureOf(row) >= budget.atLeast : figureOf(row) <= budget.atMost;
}
