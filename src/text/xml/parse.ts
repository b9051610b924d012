// Takes the running text out of TEI or JATS. The parser is lenient, as the source may be half typed.
import { Parser } from 'htmlparser2';
import type { Span } from '../span';
import { BLOCK_GAP, Pieces } from './pieces';
import type { Prolog } from './prolog';
import { holdsAlternatives, ROLES, type Role, type Tag } from './roles';

/** An element or a CDATA section, from its first `<` to its last `>`. */
export interface Element extends Tag, Span {
  content: Span;
  role: Role;
  parent: Element | undefined;
  /** `outside` for what may still hold running text, such as an article's front matter. */
  state: 'outside' | 'running' | 'left out';
}

export const CDATA = '#cdata';
const CDATA_START = '<![CDATA[';
const CDATA_END = ']]>';
/** A named entity, white space, or words with single blanks between them. */
const PIECE = /&([\p{L}_][\p{L}\d_.-]*);|([ \t\r\n]+)|(?:[^ \t\r\n&]| (?=[^ \t\r\n&])){1,1000}|&/gu;
/** Longer values are boilerplate, and could make a small file's text huge. */
const MAX_ENTITY_LENGTH = 100;

export class XmlTextParser {
  readonly pieces = new Pieces();
  /** In the order of their starts. */
  readonly elements: Element[] = [];
  private open: Element | undefined;
  private readonly parser: Parser;

  constructor(
    private readonly source: string,
    private readonly prolog: Prolog,
  ) {
    this.parser = new Parser(
      {
        onopentag: (name, attributes) => this.enter(name, attributes, this.place()),
        onclosetag: (_, isImplied) => this.leave(this.place(), isImplied),
        oncdatastart: () => this.enter(CDATA, {}, this.cdataMarks()[0]),
        oncdataend: () => this.leave(this.cdataMarks()[1], false),
        ontext: (text) => this.addText(text),
      },
      { xmlMode: true },
    );
    this.parser.end(source.slice(prolog.end));
  }

  private place(): Span {
    const { startIndex, endIndex } = this.parser;
    return { start: this.prolog.end + startIndex, end: this.prolog.end + endIndex + 1 };
  }

  private cdataMarks(): Span[] {
    const { start, end } = this.place();
    return [
      { start, end: start + CDATA_START.length },
      { start: end - CDATA_END.length, end },
    ];
  }

  private enter(qualified: string, attributes: Tag['attributes'], { start, end }: Span): void {
    const parent = this.open;
    const name = qualified.slice(qualified.indexOf(':') + 1);
    const role =
      name === CDATA ? 'inline' : ROLES[this.prolog.tagSet]({ name, attributes }, parent);
    const state = stateOf(role, parent);
    const content = { start: end, end };
    this.open = { name, attributes, start, end, content, role, parent, state };
    this.elements.push(this.open);
    this.passTag(this.open);
  }

  private leave(tag: Span, isImplied: boolean): void {
    const element = this.open;
    if (element) {
      element.content.end = Math.max(element.content.start, tag.start);
      element.end = isImplied ? element.content.end : tag.end;
      this.open = element.parent;
      this.passTag(element);
    }
  }

  private passTag({ role, parent }: Element): void {
    if (parent?.state === 'left out' || role === 'inline' || role === 'hidden') {
      return;
    }
    if (role === 'joint') {
      this.pieces.join();
    } else {
      this.pieces.separate(role === 'break' ? '\n' : BLOCK_GAP);
    }
  }

  private addText(text: string): void {
    const { open } = this;
    if (open?.state !== 'running' || (holdsAlternatives(open) && text.trim() === '')) {
      return;
    }
    const isCdata = open.name === CDATA;
    const place = this.place();
    if (isCdata || this.source.slice(place.start, place.end) === text) {
      this.addLiteral(text, isCdata ? open.content.start : place.start, isCdata);
    } else {
      this.addReference(text, place);
    }
  }

  private addLiteral(text: string, offset: number, isCdata: boolean): void {
    for (const { 0: written, 1: entity, 2: space, index } of text.matchAll(PIECE)) {
      const place = { start: offset + index, end: offset + index + written.length };
      if (space) {
        this.pieces.separate(space.includes('\n') ? '\n' : ' ');
      } else if (entity && !isCdata) {
        this.addReference(this.valueOf(entity), place);
      } else {
        this.pieces.add(written, place, true);
      }
    }
  }

  private addReference(value: string | undefined, place: Span): void {
    if (value === undefined || /^[ \t\r\n]*$/.test(value)) {
      this.pieces.separate(value === undefined ? BLOCK_GAP : ' ');
    } else {
      this.pieces.add(value, place, false);
    }
  }

  /** JATS declares nearly the entities of HTML in its DTD. Undefined if the value is no plain text. */
  private valueOf(entity: string): string | undefined {
    const written = this.prolog.entities.get(entity) ?? `&${entity};`;
    if (written.length > MAX_ENTITY_LENGTH || written.includes('<')) {
      return undefined;
    }
    let value = '';
    new Parser({ ontext: (text) => (value += text) }).end(written);
    return /\w;/.test(value) ? undefined : value;
  }
}

function stateOf(role: Role, parent?: Element): Element['state'] {
  const around = parent?.state ?? 'outside';
  if (role === 'body' && around === 'outside') {
    return 'running';
  }
  return role === 'body' || role === 'block' || role === 'inline' ? around : 'left out';
}
