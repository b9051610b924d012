/** The recently linked concepts, by index, against which a rule is evaluated. */
export interface RuleMemory {
  capacity: number;
  entries: readonly number[];
  counts: ReadonlyMap<number, number>;
  /** Also counts the targets of the entries' edges. */
  extendedCounts: ReadonlyMap<number, number>;
}

export type Evaluate<Value> = (memory: RuleMemory) => Value;

/**
 * A type-checked expression. Literals keep their value, so that concept names resolve at compile
 * time.
 */
export type Expression =
  | { type: 'number'; value: Evaluate<number> }
  | { type: 'boolean'; value: Evaluate<boolean> }
  | { type: 'string'; value: Evaluate<string>; literal: string }
  /** Sets are sorted in ascending order. */
  | { type: 'set'; value: Evaluate<readonly number[]>; literal?: readonly number[] };

/**
 * Resolves a name to a concept's index. Throws a `RuleError` unless exactly one concept matches.
 */
export type LookUp = (name: string) => number;

export class RuleError extends Error {}

export const number = (value: Evaluate<number>): Expression => ({ type: 'number', value });
export const boolean = (value: Evaluate<boolean>): Expression => ({ type: 'boolean', value });
export const set = (value: Evaluate<readonly number[]>): Expression => ({ type: 'set', value });

export function ascending(values: Iterable<number>): number[] {
  return [...values].sort((a, b) => a - b);
}
