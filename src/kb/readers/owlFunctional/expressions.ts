// Splits OWL 2's functional-style syntax into its prefix declarations and axioms.
import type { Input } from '../../../io/input';
import {
  MAX_NESTING,
  MAX_PIECE_LENGTH,
  TOO_DEEP_MESSAGE,
  tooLongMessage,
} from '../../../util/limits';
import { InputError } from '../../../util/problems';
import { shorten } from '../../../util/strings';

/** Such as SubClassOf(…). */
export interface Call {
  kind: 'call';
  name: string;
  operands: Operand[];
  line: number;
}

export type Operand =
  | Call
  /** An address in angle brackets, a prefixed name, a blank node or a number. */
  | { kind: 'name'; text: string }
  | { kind: 'literal'; text: string; language?: string };

/** A comment, an address, a bracket or quote, or a word. "=" only separates. */
const TOKEN = /#.*|<[^\s<>]*>|[()"]|\^\^|[^\s()"<=^]+/g;
const STRING_END = /\\.|"/g;
/** These are never nested, so one within another shows where a bracket is missing. */
const AXIOM = /^(Declaration$|Sub\w+Of$|Equivalent|Disjoint)|Assertion$/;

/** Throws if brackets or quotes do not match, as nothing after that place can be trusted. */
export async function* readExpressions(input: Input): AsyncGenerator<Call> {
  const parser = new Parser(input.name);
  for await (const lines of input.lineBatches()) {
    lines.forEach(({ text, number }) => parser.addLine(text, number));
    yield* parser.finished.splice(0);
  }
  parser.end();
}

class Parser {
  readonly finished: Call[] = [];
  /** The open calls within the ontology, whose own brackets are not among them. */
  private readonly open: Call[] = [];
  private ontology?: { line: number };
  /** A keyword whose bracket must come next. */
  private keyword?: string;
  private string?: { text: string; line: number };
  private expectsDatatype = false;
  private line = 0;

  constructor(private readonly file: string) {}

  addLine(text: string, number: number): void {
    this.line = number;
    TOKEN.lastIndex = this.string ? this.continueString(this.string, text, 0) : 0;
    for (let found = TOKEN.exec(text); found; found = TOKEN.exec(text)) {
      if (found[0] === '"') {
        this.string = { text: '', line: number };
        TOKEN.lastIndex = this.continueString(this.string, text, TOKEN.lastIndex);
      } else if (!found[0].startsWith('#')) {
        this.addToken(found[0]);
      }
    }
  }

  end(): void {
    const unclosed = this.string ?? this.open.at(0) ?? this.ontology;
    if (unclosed) {
      const mark = this.string ? 'quote' : 'bracket';
      throw this.fault(`the file ends before this ${mark} is closed`, unclosed.line);
    }
  }

  /** Returns the offset after the string, which may go on in the next line. */
  private continueString(string: { text: string; line: number }, text: string, start: number) {
    STRING_END.lastIndex = start;
    let end = STRING_END.exec(text);
    while (end && end[0] !== '"') {
      end = STRING_END.exec(text);
    }
    string.text += text.slice(start, end?.index).replace(/\\(["\\])/g, '$1');
    if (end) {
      this.open.at(-1)?.operands.push({ kind: 'literal', text: string.text });
      this.string = undefined;
      return end.index + 1;
    }
    string.text += '\n';
    if (string.text.length > MAX_PIECE_LENGTH) {
      throw this.fault(tooLongMessage('this text'), string.line);
    }
    return text.length;
  }

  private addToken(token: string): void {
    const operands = this.open.at(-1)?.operands;
    const last = operands?.at(-1);
    if (token === '(') {
      this.openCall();
    } else if (this.keyword !== undefined) {
      throw this.fault(`expected "(" after "${shorten(this.keyword)}"; is a quote missing?`);
    } else if (token === ')') {
      this.closeCall();
    } else if (token === '^^' || this.expectsDatatype) {
      this.expectsDatatype = token === '^^';
    } else if (token.startsWith('@') && last?.kind === 'literal') {
      last.language = token.slice(1).toLowerCase();
    } else if (/^[A-Za-z]+$/.test(token)) {
      this.keyword = token;
    } else {
      operands?.push({ kind: 'name', text: token });
    }
  }

  private openCall(): void {
    // Only the lists of HasKey have brackets without a keyword.
    const { keyword: name = '', line, open } = this;
    this.keyword = undefined;
    if (open.length > 0 && (AXIOM.test(name) || name === 'Ontology')) {
      throw this.fault(`the bracket of ${open[0].name} is not closed`, open[0].line);
    }
    if (name === 'Ontology') {
      this.ontology = { line };
    } else if (open.length === 0 && !this.ontology && name !== 'Prefix') {
      throw this.fault(
        `${shorten(name)}(…) is outside Ontology(…); is there a ")" too many above?`,
      );
    } else if (open.push({ kind: 'call', name, operands: [], line }) > MAX_NESTING) {
      throw this.fault(TOO_DEEP_MESSAGE);
    }
  }

  private closeCall(): void {
    const call = this.open.pop();
    if (call) {
      (this.open.at(-1)?.operands ?? this.finished).push(call);
    } else if (this.ontology) {
      this.ontology = undefined;
    } else {
      throw this.fault('there is a ")" too many');
    }
  }

  private fault(cause: string, line = this.line): InputError {
    return new InputError(this.file, line, `not valid OWL: ${cause}`);
  }
}
