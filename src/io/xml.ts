// Streams XML whose root holds a list of records. No DTD is loaded, and no declared entity is
// expanded.
import { SaxesParser } from 'saxes';
import { MAX_NESTING, MAX_PIECE_LENGTH, TOO_DEEP_MESSAGE, tooLongMessage } from '../util/limits';
import { InputError } from '../util/problems';
import { counted } from '../util/strings';

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** The element's own text. As XML requires, an unescaped CR or CRLF has become LF. */
  text: string;
  /** The 1-based line on which the element starts. */
  line: number;
}

/** An `Input`, or a part of a workbook. */
interface XmlSource {
  name: string;
  chunks(): AsyncIterable<string>;
  skip(line: number, message: string): void;
}

/**
 * A limit on length is not enough, because an element takes far more memory than its source text.
 */
export const MAX_RECORD_ELEMENTS = 1_000_000;

/** Input is parsed in slices, or a one-line file would be parsed whole before its first record. */
const SLICE_LENGTH = 64 * 1024;

/** Parser errors that leave the structure intact, so that only the current record is skipped. */
const LOCAL_FAULTS = new Map([
  ['undefined entity', 'only the entities &amp; &lt; &gt; &quot; &apos; and &#NUMBER; are read'],
  ['malformed character entity', 'a character reference names no character that XML allows'],
  ['disallowed character', 'XML does not allow control characters'],
]);

const BARE_AMPERSAND = 'not valid XML: write & as &amp;';

/** The parser's message, without its position and full stop. */
function faultOf({ message }: Error): string {
  return message.replace(/^\d+:\d+: |\.$/g, '');
}

/**
 * Yields the children of the root, or at depth 2 their children. One with a bad character or entity
 * is skipped and reported. Throws if the structure is broken.
 */
export async function* readXmlRecords(input: XmlSource, depth = 1): AsyncGenerator<XmlElement> {
  const builder = new RecordBuilder(input, depth);
  for await (const chunk of input.chunks()) {
    for (let start = 0; start < chunk.length; start += SLICE_LENGTH) {
      yield* builder.write(chunk.slice(start, start + SLICE_LENGTH));
    }
  }
  builder.end();
}

class RecordBuilder {
  private readonly parser = new SaxesParser();
  /** The open elements, root first. Those above the records collect neither text nor children. */
  private readonly open: XmlElement[] = [];
  private readonly finished: XmlElement[] = [];
  private record = { start: 0, elements: 0, isBroken: false };
  private tagLine = 1;

  constructor(
    private readonly input: XmlSource,
    private readonly depth: number,
  ) {
    const { parser } = this;
    parser.on('opentagstart', () => {
      // The parser is one character past the name, which may be a line break.
      this.tagLine = parser.column === 0 ? parser.line - 1 : parser.line;
    });
    parser.on('opentag', ({ name, attributes }) => this.openElement(name, attributes));
    parser.on('closetag', () => this.closeElement());
    parser.on('text', (text) => this.addText(text));
    parser.on('cdata', (text) => this.addText(text));
    parser.on('error', (error) => this.fail(faultOf(error)));
  }

  /** Yields the records that this text completes, including those before a fatal error. */
  *write(text: string): Generator<XmlElement> {
    try {
      this.parser.write(text);
    } finally {
      yield* this.finished.splice(0);
    }
    if (this.parser.position - this.record.start > MAX_PIECE_LENGTH) {
      throw this.refusal(
        this.open[this.depth]?.line ?? this.tagLine,
        tooLongMessage('this record'),
      );
    }
  }

  end(): void {
    const unclosed = this.open.at(-1);
    if (unclosed) {
      const cause = `the file ends within this <${unclosed.name}>: it is cut off, or has a bare &`;
      throw this.refusal(unclosed.line, `not valid XML: ${cause}`);
    }
    this.parser.close();
  }

  private openElement(name: string, attributes: XmlElement['attributes']): void {
    const element = { name, attributes, children: [], text: '', line: this.tagLine };
    if (this.open.length >= MAX_NESTING) {
      throw this.refusal(element.line, TOO_DEEP_MESSAGE);
    }
    if (++this.record.elements > MAX_RECORD_ELEMENTS) {
      const limit = counted(MAX_RECORD_ELEMENTS, 'element');
      throw this.refusal(
        this.open.at(this.depth)?.line ?? element.line,
        `this record has more than ${limit}; split it`,
      );
    }
    this.innermost()?.children.push(element);
    this.open.push(element);
  }

  private closeElement(): void {
    const element = this.open.pop();
    if (element && this.open.length === this.depth) {
      if (!this.record.isBroken) {
        this.finished.push(element);
      }
      this.record = { start: this.parser.position, elements: 0, isBroken: false };
    }
  }

  private addText(text: string): void {
    const element = this.innermost();
    if (element) {
      element.text += text;
    }
  }

  private innermost(): XmlElement | undefined {
    return this.open.length > this.depth ? this.open.at(-1) : undefined;
  }

  private fail(fault: string): void {
    const cause = LOCAL_FAULTS.get(fault);
    if (cause !== undefined && this.open.length > this.depth) {
      if (!this.record.isBroken) {
        this.input.skip(
          this.parser.line,
          `${cause}; this <${this.open[this.depth].name}> is skipped`,
        );
      }
      this.record.isBroken = true;
    } else if (fault.includes('entity name')) {
      // The parser notices a bare & only at the next semicolon, which may be far away.
      throw this.refusal(this.tagLine, BARE_AMPERSAND);
    } else if (!fault.includes('XML declaration must be at the start')) {
      throw this.refusal(this.parser.line, `not valid XML: ${cause ?? fault}`);
    }
  }

  private refusal(line: number, message: string): InputError {
    return new InputError(this.input.name, line, message);
  }
}

/** Throws at the first fault. An entity may be declared in a DTD, which is never read, so any name passes. */
export function checkWellFormed(file: string, source: string): void {
  const parser = new SaxesParser();
  let tagLine = 1;
  parser.on('opentagstart', () => (tagLine = parser.line));
  parser.on('error', (error) => {
    const fault = faultOf(error);
    if (fault.includes('entity name')) {
      throw new InputError(file, tagLine, BARE_AMPERSAND);
    }
    if (fault !== 'undefined entity') {
      throw new InputError(file, parser.line, `not valid XML: ${LOCAL_FAULTS.get(fault) ?? fault}`);
    }
  });
  parser.write(source.replace(/^\s+(?=<\?xml)/, '')).close();
}

/** Returns the names of the root and its first child, for `detect`. */
export function firstElementNames(head: string): string[] {
  const names: string[] = [];
  const parser = new SaxesParser();
  parser.on('opentagstart', ({ name }) => names.push(name));
  parseHead(parser, head, () => names.length >= 2);
  return names.slice(0, 2);
}

/** `readXmlRecords` does not yield the root. */
export function rootAttributes(head: string): XmlElement['attributes'] {
  let found: XmlElement['attributes'] | undefined;
  const parser = new SaxesParser();
  parser.on('opentag', ({ attributes }) => (found ??= attributes));
  parseHead(parser, head, () => found !== undefined);
  return found ?? {};
}

function parseHead(parser: SaxesParser, head: string, isDone: () => boolean): void {
  if (!/^\s*</.test(head)) {
    return;
  }
  // Ignore errors here: the reader reports them.
  parser.on('error', () => {});
  for (let start = 0; start < head.length && !isDone(); start += 256) {
    parser.write(head.slice(start, start + 256));
  }
}

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name);
}

export function childText(element: XmlElement, name: string): string | undefined {
  return element.children.find((child) => child.name === name)?.text;
}

const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Replaces each character that XML cannot hold by one that it can, so that no offset moves. */
export function withXmlCharacters(text: string): string {
  return text.replace(NOT_IN_XML, (character) => (/\s/.test(character) ? ' ' : '\ufffd'));
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
};

function reference(character: string): string {
  return ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
}

/**
 * Escapes text. A CR must be escaped to survive parsing. `optional` lists which of > " ' to escape.
 */
export function escapeText(text: string, optional = '>'): string {
  return text.replace(/[&<\r]|(?<=\]\])>|([>"'])/g, (sign, choice?: string) =>
    choice === undefined || optional.includes(choice) ? reference(sign) : sign,
  );
}

/** Escapes an attribute value that will be enclosed in `mark`. */
export function escapeAttribute(value: string, mark = '"'): string {
  return value.replace(mark === '"' ? /[&<>"\t\n\r]/g : /[&<>'\t\n\r]/g, reference);
}
