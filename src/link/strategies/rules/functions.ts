import {
  ascending,
  number,
  RuleError,
  set,
  type Evaluate,
  type Expression,
  type LookUp,
} from './values';

interface RuleFunction {
  /** Describes the arguments, for the error message "name() takes …". */
  takes: string;
  /** Returns undefined if the arguments have the wrong number or types. */
  call(args: Expression[], lookUp: LookUp): Expression | undefined;
}

type Counts = 'counts' | 'extendedCounts';

function count(counts: Counts): RuleFunction {
  return {
    takes: 'one name in quotes, or one set of names in { }',
    call(args, lookUp) {
      const only = args.length === 1 ? args[0] : undefined;
      if (only?.type === 'string') {
        const concept = lookUp(only.literal);
        return number((memory) => memory[counts].get(concept) ?? 0);
      }
      const members = only?.type === 'set' ? only.literal : undefined;
      return (
        members &&
        set((memory) => ascending(members.map((member) => memory[counts].get(member) ?? 0)))
      );
    },
  };
}

function withoutArguments(result: Expression): RuleFunction {
  return { takes: 'no arguments', call: (args) => (args.length === 0 ? result : undefined) };
}

const length: RuleFunction = {
  takes: 'one set, one string or nothing',
  call(args) {
    if (args.length === 0) {
      return number(({ entries }) => entries.length);
    }
    const only = args.length === 1 ? args[0] : undefined;
    if (only?.type === 'string') {
      return number(() => Buffer.byteLength(only.literal));
    }
    return only?.type === 'set' ? number((memory) => only.value(memory).length) : undefined;
  },
};

function extreme(pick: (a: number, b: number) => number, ofNothing: number): RuleFunction {
  const of = (values: Evaluate<readonly number[]>) =>
    number((memory) => {
      const found = values(memory);
      return found.length === 0 ? ofNothing : found.reduce((a, b) => pick(a, b));
    });
  return {
    takes: 'numbers and booleans, or one set',
    call(args) {
      if (args.length === 1 && args[0].type === 'set') {
        return of(args[0].value);
      }
      return args.every(({ type }) => type === 'number' || type === 'boolean')
        ? of((memory) => args.map(({ value }) => Number(value(memory))))
        : undefined;
    },
  };
}

function arithmetic(arity: 1 | 2, compute: (...values: number[]) => number): RuleFunction {
  return {
    takes: arity === 1 ? 'one number' : 'two numbers',
    call: (args) =>
      args.length === arity && args.every(({ type }) => type === 'number')
        ? number((memory) => compute(...args.map(({ value }) => Number(value(memory)))))
        : undefined,
  };
}

const FUNCTIONS = new Map<string, RuleFunction>([
  ['c', count('counts')],
  ['cs', count('extendedCounts')],
  ['e', withoutArguments(set(({ counts }) => ascending(counts.keys())))],
  ['es', withoutArguments(set(({ extendedCounts }) => ascending(extendedCounts.keys())))],
  ['n', withoutArguments(number(({ capacity }) => capacity))],
  ['len', length],
  ['min', extreme(Math.min, -Number.MAX_VALUE)],
  ['max', extreme(Math.max, Number.MAX_VALUE)],
  ['log', arithmetic(1, Math.log)],
  ['exp', arithmetic(1, Math.exp)],
  ['pow', arithmetic(2, Math.pow)],
]);

/**
 * Type-checks a function call and returns its expression. Throws a `RuleError` if it is invalid.
 */
export function callFunction(name: string, args: Expression[], lookUp: LookUp): Expression {
  const known = FUNCTIONS.get(name);
  if (!known) {
    const names = [...FUNCTIONS.keys()].join(', ');
    throw new RuleError(`there is no function "${name}"; there are ${names}`);
  }
  const result = known.call(args, lookUp);
  if (!result) {
    throw new RuleError(`${name}() takes ${known.takes}`);
  }
  return result;
}
