/** What a rule can ask about. Concepts are given by their index. */
export interface Recollection {
  capacity: number;
  entries: readonly number[];
  counts: ReadonlyMap<number, number>;
  /** Also counts the targets of the entries' edges. */
  extendedCounts: ReadonlyMap<number, number>;
}

export type Evaluate<Value> = (memory: Recollection) => Value;

/** A checked part of a rule. Literals keep their names, as only they can be looked up at load. */
export type Expression =
  | { type: 'number'; value: Evaluate<number> }
  | { type: 'boolean'; value: Evaluate<boolean> }
  | { type: 'string'; value: Evaluate<string>; literal: string }
  /** In ascending order. */
  | { type: 'set'; value: Evaluate<readonly number[]>; literal?: readonly number[] };

/** The index of the one concept that a name means. Throws a `RuleError` if there is not just one. */
export type LookUp = (name: string) => number;

export class RuleError extends Error {}

export const number = (value: Evaluate<number>): Expression => ({ type: 'number', value });
export const boolean = (value: Evaluate<boolean>): Expression => ({ type: 'boolean', value });
export const set = (value: Evaluate<readonly number[]>): Expression => ({ type: 'set', value });

export function ascending(values: Iterable<number>): number[] {
  return [...values].sort((a, b) => a - b);
}
