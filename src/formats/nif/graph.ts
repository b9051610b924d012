// Loads a file's RDF statements, grouped by subject. They may come in any order, so all are in
// memory.
import { EventEmitter } from 'node:events';
import { Parser, type Quad, type Term, type Token } from 'n3';
import { nTriples } from '../../kb/readers/turtle';
import { splitLines, type Input } from '../../io/input';
import { InputError, messageOf } from '../../util/problems';
import { shorten } from '../../util/strings';

export const PREFIXES = {
  nif: 'http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#',
  itsrdf: 'http://www.w3.org/2005/11/its/rdf#',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
};

/** Drafts of NIF 2.1 put their new terms in a separate namespace. */
const DRAFT_NAMESPACE = 'http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-annotation#';

/** Also accept https, which appears when people copy a namespace from a browser. */
const NAMESPACES = [...Object.entries(PREFIXES), ['nif', DRAFT_NAMESPACE]].flatMap(
  ([prefix, namespace]) => [
    [prefix, namespace],
    [prefix, namespace.replace('http:', 'https:')],
  ],
);

/**
 * Returns a name such as "nif:anchorOf", whatever prefix the file used. Unknown IRIs are unchanged.
 */
export function shortName(iri: string): string {
  const known = NAMESPACES.find(([, namespace]) => iri.startsWith(namespace));
  return known ? `${known[0]}:${iri.slice(known[1].length)}` : iri;
}

export interface Statement {
  predicate: string;
  object: Term;
}

export class Resource {
  /** Keyed by the predicate's short name and then by object, which removes duplicate statements. */
  private readonly byName = new Map<string, Map<string, Statement>>();

  constructor(
    readonly iri: string,
    /** The line on which the resource is first described. */
    readonly line: number,
  ) {}

  add({ predicate, object }: Quad): void {
    const name = shortName(predicate.value);
    const statements = this.byName.get(name) ?? new Map<string, Statement>();
    this.byName.set(name, statements.set(object.id, { predicate: predicate.value, object }));
  }

  statements(): Statement[] {
    return [...this.byName.values()].flatMap((statements) => [...statements.values()]);
  }

  objects(name: string): Term[] {
    return Array.from(this.byName.get(name)?.values() ?? [], ({ object }) => object);
  }

  /** The distinct values of these predicates, in the order given. */
  values(...names: string[]): string[] {
    return [...new Set(names.flatMap((name) => this.objects(name)).map(({ value }) => value))];
  }

  value(...names: string[]): string | undefined {
    return this.values(...names)[0];
  }

  has(...names: string[]): boolean {
    return names.some((name) => this.byName.has(name));
  }

  isA(...types: string[]): boolean {
    return this.values('rdf:type').some((type) => types.includes(shortName(type)));
  }
}

export type Graph = Map<string, Resource>;

type AddQuad = (quad: Quad, line: number) => void;

export async function readGraph(input: Input): Promise<Graph> {
  const graph: Graph = new Map();
  const parse = nTriples.detect(input.head) ? parseLines : parseTurtle;
  parse(await input.text(), input, (quad, line) => {
    const iri = quad.subject.value;
    const resource = graph.get(iri) ?? new Resource(iri, line);
    graph.set(iri, resource);
    resource.add(quad);
  });
  return graph;
}

/** Parses N-Triples line by line, so that a bad line does not lose the others. */
function parseLines(text: string, input: Input, add: AddQuad): void {
  const parser = new Parser({ format: 'text/turtle', blankNodePrefix: 'blank' });
  for (const [index, line] of splitLines(text).entries()) {
    try {
      parser.parse(line).forEach((quad) => add(quad, index + 1));
    } catch (error) {
      input.skip(index + 1, `not a valid triple: ${syntaxFault(error).cause}`);
    }
  }
}

function parseTurtle(text: string, input: Input, add: AddQuad): void {
  let statementLine: number | undefined;
  let hasEnded = false;
  const endStatement = () => {
    hasEnded = true;
  };
  const listeners = {
    onToken({ type, line }: Token) {
      statementLine = hasEnded ? line : (statementLine ?? line);
      hasEnded = type === '.';
    },
    // PREFIX, unlike @prefix, has no full stop.
    onPrefix: endStatement,
    onQuad(error: Error | null, quad: Quad | null) {
      if (error) {
        const { line, cause } = syntaxFault(error);
        throw new InputError(input.name, line, `not valid Turtle: ${cause}`);
      }
      if (quad) {
        add(quad, statementLine ?? 1);
      }
    },
  };
  // Feed the parser through events, so that it runs synchronously and its errors can be caught.
  const feed = new EventEmitter();
  new Parser({ format: 'text/turtle' }).parse(feed, listeners);
  feed.emit('data', text);
  feed.emit('end');
}

function syntaxFault(error: unknown): { line?: number; cause: string } {
  const message = messageOf(error);
  const place = / on line (\d+)\.$/.exec(message);
  return {
    line: place ? Number(place[1]) : undefined,
    cause: shorten(message.slice(0, place?.index), 200),
  };
}
