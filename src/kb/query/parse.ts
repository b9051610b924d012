import { IS_A } from '../predicates';
import { QueryError, type Query, type Term } from './query';

// The query grammar:
// query = "?" {"*" | integer} "(" body ")" | ["under"] term
// body = list | (list | "!" [list] | "*") "(" [list] ")"
// list = term {"," term}

/** Inside brackets, an unquoted name may contain spaces, and ends at the next delimiter. */
const LISTED_NAME = /[^\s(),"!*?](?:[^(),"]*[^\s(),"])?/y;
/**
 * In the short forms, the name is the rest of the query, so "Leukemia, Myeloid" needs no quotes.
 */
const WHOLE_NAME = /\S(?:.*\S)?/sy;

/** Parses a query without resolving its names. Throws a `QueryError` for invalid syntax. */
export function parseQuery(text: string): Query {
  return new Parser(text).query();
}

type Body = Pick<Query, 'predicates' | 'negated' | 'concepts'>;

class Parser {
  private offset = 0;

  constructor(private readonly text: string) {}

  query(): Query {
    const query = this.accept('?') ? this.fullForm() : this.shortForm();
    if (this.next() !== '') {
      throw this.unexpected('the end of the query');
    }
    return query;
  }

  private shortForm(): Query {
    const isUnder = this.read(/(?:everything\s+)?under\s+(?=\S)/iy) !== undefined;
    const predicates = isUnder ? [{ text: IS_A, start: 0, end: this.offset }] : [];
    const concepts = [this.term(WHOLE_NAME)];
    return { ambiguous: false, maxDistance: 0, predicates, negated: !isUnder, concepts };
  }

  private fullForm(): Query {
    const options = { ambiguous: false, maxDistance: 0 };
    while (!this.accept('(')) {
      const option = this.read(/\*|\d+/y);
      if (option === undefined) {
        throw this.unexpected('"(", "*" or a number');
      } else if (option === '*') {
        options.ambiguous = true;
      } else {
        options.maxDistance = Number(option);
      }
    }
    const body = this.body();
    this.expect(')');
    return { ...options, ...body };
  }

  private body(): Body {
    if (this.accept('*')) {
      return { predicates: [], negated: true, concepts: this.bracketedList() };
    }
    if (this.accept('!')) {
      const predicates = this.next() === '(' ? [] : this.list();
      return { predicates, negated: true, concepts: this.bracketedList() };
    }
    const terms = this.list();
    return this.next() === '('
      ? { predicates: terms, negated: false, concepts: this.bracketedList() }
      : { predicates: [], negated: false, concepts: terms };
  }

  private bracketedList(): Term[] {
    this.expect('(');
    const terms = this.next() === ')' ? [] : this.list();
    this.expect(')');
    return terms;
  }

  private list(): Term[] {
    const terms = [this.term(LISTED_NAME)];
    while (this.accept(',')) {
      terms.push(this.term(LISTED_NAME));
    }
    return terms;
  }

  private term(unquoted: RegExp): Term {
    const isQuoted = this.next() === '"';
    const start = this.offset;
    const written = this.read(isQuoted ? /"(?:[^"\\]|\\.)*"/sy : unquoted);
    if (written === undefined) {
      throw isQuoted
        ? this.fault('this quote is never closed')
        : this.unexpected('a name or an id');
    }
    const text = isQuoted ? unquote(written) : written;
    return { text, start, end: this.offset };
  }

  /** Skips white space and returns the next character without consuming it, or '' at the end. */
  private next(): string {
    this.offset = this.text.length - this.text.slice(this.offset).trimStart().length;
    const [character = ''] = this.text.slice(this.offset, this.offset + 2);
    return character;
  }

  private read(pattern: RegExp): string | undefined {
    this.next();
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  private accept(sign: string): boolean {
    const isThere = this.next() === sign;
    this.offset += isThere ? sign.length : 0;
    return isThere;
  }

  private expect(sign: string): void {
    if (!this.accept(sign)) {
      throw this.unexpected(`"${sign}"`);
    }
  }

  private unexpected(wanted: string): QueryError {
    const found = this.next();
    return this.fault(`expected ${wanted}, but ${found ? `found "${found}"` : 'the query ends'}`);
  }

  private fault(reason: string): QueryError {
    return new QueryError(this.text, { start: this.offset, end: this.offset }, reason);
  }
}

/** Removes the quotes and resolves escapes: \uXXXX is a code unit, and \n, \r and \t are spaces. */
function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, escaped: string) => {
    if (escaped.length > 1) {
      return String.fromCharCode(parseInt(escaped.slice(1), 16));
    }
    return 'nrt'.includes(escaped) ? ' ' : escaped;
  });
}
