import { RdfXmlParser } from 'rdfxml-streaming-parser';
import { MAX_NESTING, TOO_DEEP_MESSAGE } from '../../util/limits';
import { InputError, messageOf } from '../../util/problems';
import { COMMON_PREFIXES } from '../predicates';
import type { Schema } from '../schema';
import type { KnowledgeBaseReader } from './reader';
import { Triples, type Term } from './triples';
import { expansionOf, readEntities } from './xmlEntities';

/** A placeholder base IRI, which the parser requires. It is stripped again and never fetched. */
const NO_BASE = 'file:///referent-no-base/';

/**
 * The most that entity expansion may enlarge the file, as a guard against "billion laughs" input.
 */
const MAX_GROWTH = 20;

export const rdfXml: KnowledgeBaseReader = {
  name: 'rdfxml',

  detect(head) {
    const root = /<([A-Za-z][\w.:-]*)\s/.exec(head.replace(/<!--.*?-->/gs, ''))?.[1] ?? '';
    // OWL/XML and web pages may declare the namespace too.
    const mayBeRdf = root.includes(':') && head.includes(COMMON_PREFIXES.rdf);
    return /^\s*<([?!]|[\w.:-]+\s)/.test(head) && (/(^|:)RDF$/.test(root) || mayBeRdf);
  },

  async *read(input, _settings, schema) {
    const triples = new Triples(input, schema);
    const parser = new (parserClass())(input.name, triples, schema);
    for await (const chunk of input.chunks()) {
      parser.feed(chunk);
    }
    parser.expectEnd();
    yield* triples.concepts();
  },
};

type Tag = Parameters<RdfXmlParser['onTag']>[0];

/**
 * Subclasses the library's parser to emit triples synchronously and to limit nesting and entities.
 */
function parserClass() {
  // The class is declared inside a function, so that the library loads only when a file needs it.
  return class Parser extends RdfXmlParser {
    private depth = 0;
    private entities = new Map<string, string>();
    private allowance = 1_000_000;

    constructor(
      private readonly file: string,
      private readonly triples: Triples,
      private readonly schema: Schema,
    ) {
      super({
        baseIRI: NO_BASE,
        trackPosition: true,
        validateUri: false,
        allowDuplicateRdfIds: true,
      });
      // Without this handler, the XML parser would continue after an error.
      this.on('error', (error: Error) => {
        throw error;
      });
    }

    feed(chunk: string): void {
      this._transform(chunk, 'utf8', (error) => {
        if (error) {
          throw error instanceof InputError ? error : this.failure(messageOf(error));
        }
      });
      // Checked for each chunk, because an unclosed text node could otherwise grow without limit.
      this.allowance += MAX_GROWTH * chunk.length - expansionOf(chunk, this.entities);
      if (this.allowance < 0) {
        throw this.failure(`its entities expand it to over ${MAX_GROWTH} times its size`);
      }
    }

    expectEnd(): void {
      if (this.depth > 0) {
        throw this.failure('the file ends before its elements are closed');
      }
    }

    protected override onTag(tag: Tag): void {
      if (++this.depth > MAX_NESTING) {
        throw new Error(TOO_DEEP_MESSAGE);
      }
      for (const { prefix, local, value } of Object.values(tag.attributes)) {
        if (prefix === 'xmlns') {
          this.schema.prefixes.set(local, value);
        }
      }
      super.onTag(tag);
    }

    protected override onCloseTag(): void {
      this.depth--;
      super.onCloseTag();
    }

    protected override onDoctype(doctype: string): void {
      this.entities = readEntities(doctype);
      for (const [name, value] of this.entities) {
        super.onDoctype(`<!ENTITY ${name} "${value}">`);
      }
    }

    protected override emitTriple(subject: Term, predicate: Term, object: Term): void {
      this.triples.addQuad(withoutBase(subject), predicate, withoutBase(object));
    }

    private failure(message: string): InputError {
      const line = Number(/\d+/.exec(this.newParseError('').message)?.[0]);
      const cause = message.replace(/^(Line \d+ column \d+|\d+:\d+): /, '');
      return new InputError(this.file, line, `cannot be read as RDF/XML: ${cause}`);
    }
  };
}

function withoutBase(term: Term): Term {
  const isRelative = term.termType === 'NamedNode' && term.value.startsWith(NO_BASE);
  return isRelative ? { termType: term.termType, value: term.value.slice(NO_BASE.length) } : term;
}
