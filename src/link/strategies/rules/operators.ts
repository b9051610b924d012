import {
  ascending,
  boolean,
  number,
  RuleError,
  set,
  type Evaluate,
  type Expression,
} from './values';

type Operator<Value> = (left: Evaluate<Value>, right: Evaluate<Value>) => Expression;
type Operators<Value> = Partial<Record<string, Operator<Value>>>;

function operator<Value, Result>(
  typed: (value: Evaluate<Result>) => Expression,
  compute: (a: Value, b: Value) => Result,
): Operator<Value> {
  return (left, right) => typed((memory) => compute(left(memory), right(memory)));
}

const COMPARISONS: Operators<number | string> = {
  '=': operator(boolean, (a, b) => a === b),
  '<': operator(boolean, (a, b) => a < b),
  '>': operator(boolean, (a, b) => a > b),
};

const ON_NUMBERS: Operators<number> = {
  ...COMPARISONS,
  '+': operator(number, (a, b) => a + b),
  '-': operator(number, (a, b) => a - b),
  '*': operator(number, (a, b) => a * b),
  '/': operator(number, (a, b) => a / b),
};

const ON_BOOLEANS: Operators<boolean> = {
  '=': operator(boolean, (a, b) => a === b),
  '+': operator(boolean, (a, b) => a || b),
  '*': operator(boolean, (a, b) => a && b),
};

const ON_SETS: Operators<readonly number[]> = {
  '=': operator(boolean, (a, b) => a.join() === b.join()),
  '+': operator(set, (a, b) => ascending(new Set([...a, ...b]))),
  '*': operator(set, (a, b) => a.filter((member) => b.includes(member))),
  '-': operator(set, (a, b) => a.filter((member) => !b.includes(member))),
};

/**
 * Type-checks a binary operation and returns its expression. Throws a `RuleError` on a mismatch.
 */
export function combine(sign: string, left: Expression, right: Expression): Expression {
  const combined = tryToCombine(sign, left, right);
  if (!combined) {
    throw new RuleError(`"${sign}" does not work on a ${left.type} and a ${right.type}`);
  }
  return combined;
}

function tryToCombine(sign: string, left: Expression, right: Expression): Expression | undefined {
  if (left.type === 'number' && right.type === 'number') {
    return ON_NUMBERS[sign]?.(left.value, right.value);
  }
  if (left.type === 'boolean' && right.type === 'boolean') {
    return ON_BOOLEANS[sign]?.(left.value, right.value);
  }
  if (left.type === 'set' && right.type === 'set') {
    return ON_SETS[sign]?.(left.value, right.value);
  }
  if (left.type === 'string' && right.type === 'string') {
    return COMPARISONS[sign]?.(left.value, right.value);
  }
  return undefined;
}

export function negate(operand: Expression): Expression {
  switch (operand.type) {
    case 'number':
      return number((memory) => -operand.value(memory));
    case 'boolean':
      return boolean((memory) => !operand.value(memory));
    default:
      throw new RuleError(`a ${operand.type} cannot be negated`);
  }
}
