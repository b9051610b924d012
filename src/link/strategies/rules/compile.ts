import { callFunction } from './functions';
import { combine, negate } from './operators';
import { errorAt, tokenize, unquote, type Token } from './tokens';
import {
  ascending,
  boolean,
  number,
  RuleError,
  type Evaluate,
  type Expression,
  type LookUp,
} from './values';

/** Binary operators, from the lowest precedence to the highest. */
const PRECEDENCE = [['='], ['<', '>'], ['+', '-'], ['*', '/']];
/** These limits keep recursive parsing and evaluation from overflowing the stack. */
const MAX_DEPTH = 100;
const MAX_OPERATORS = 1000;

/** A compiled rule. It holds if it returns 1 or more. */
export type Rule = Evaluate<number>;

/** Parses a rule in semix's language and checks its types and names. Throws a `RuleError`. */
export function compileRule(source: string, lookUp: LookUp): Rule {
  const expression = new Parser(tokenize(source), lookUp).whole();
  switch (expression.type) {
    case 'string':
      throw new RuleError('it gives a string, not a number, a boolean or a set');
    case 'set':
      return (memory) => expression.value(memory).length;
    default:
      return (memory) => Number(expression.value(memory));
  }
}

class Parser {
  private position = 0;
  private depth = 0;
  private operators = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly lookUp: LookUp,
  ) {}

  whole(): Expression {
    const expression = this.binary();
    if (this.peek().kind !== 'end') {
      throw this.expected('an operator');
    }
    return expression;
  }

  private binary(level = 0): Expression {
    if (level === PRECEDENCE.length) {
      return this.unary();
    }
    let left = this.binary(level + 1);
    while (PRECEDENCE[level].includes(this.peek().text)) {
      const sign = this.take();
      if (++this.operators > MAX_OPERATORS) {
        throw errorAt(sign.offset, `it has more than ${MAX_OPERATORS} operators`);
      }
      const right = this.binary(level + 1);
      left = located(sign, () => combine(sign.text, left, right));
    }
    return left;
  }

  private unary(): Expression {
    const first = this.peek();
    if (++this.depth > MAX_DEPTH) {
      throw errorAt(first.offset, `it is nested more than ${MAX_DEPTH} deep`);
    }
    const operand = this.skip('-') ? this.unary() : undefined;
    const result = operand ? located(first, () => negate(operand)) : this.atom();
    this.depth--;
    return result;
  }

  private atom(): Expression {
    if (this.skip('(')) {
      const inner = this.binary();
      this.require(')');
      return inner;
    }
    if (this.skip('{')) {
      const literal = ascending(new Set(this.list('}', () => this.member())));
      return { type: 'set', value: () => literal, literal };
    }
    switch (this.peek().kind) {
      case 'number': {
        const value = Number(this.take().text);
        return number(() => value);
      }
      case 'string': {
        const literal = unquote(this.take());
        return { type: 'string', value: () => literal, literal };
      }
      case 'name':
        return this.named(this.take());
      default:
        throw this.expected('a value');
    }
  }

  private named(name: Token): Expression {
    if (name.text === 'true' || name.text === 'false') {
      return boolean(() => name.text === 'true');
    }
    if (!this.skip('(')) {
      throw errorAt(name.offset, `${name.text} needs quotes if it is a name, or else ( )`);
    }
    const args = this.list(')', () => this.binary());
    return located(name, () => callFunction(name.text, args, this.lookUp));
  }

  private member(): number {
    if (this.peek().kind !== 'string') {
      throw this.expected('a name in quotes');
    }
    const name = this.take();
    return located(name, () => this.lookUp(unquote(name)));
  }

  /** A comma may follow the last item. */
  private list<Item>(closing: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.skip(closing)) {
      items.push(item());
      if (!this.skip(',')) {
        this.require(closing);
        break;
      }
    }
    return items;
  }

  private peek(): Token {
    return this.tokens[this.position];
  }

  private take(): Token {
    return this.tokens[this.position++];
  }

  private skip(sign: string): boolean {
    const isThere = this.peek().text === sign;
    if (isThere) {
      this.position++;
    }
    return isThere;
  }

  private require(sign: string): void {
    if (!this.skip(sign)) {
      throw this.expected(`"${sign}"`);
    }
  }

  private expected(what: string): RuleError {
    const { kind, text, offset } = this.peek();
    return errorAt(offset, `${what} is expected, not ${kind === 'end' ? 'the end' : text}`);
  }
}

/** Runs `check`, and adds the token's position to any `RuleError` that it throws. */
function located<Result>({ offset }: Token, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof RuleError ? errorAt(offset, error.message) : error;
  }
}
