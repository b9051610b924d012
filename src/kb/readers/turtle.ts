import { EventEmitter } from 'node:events';
import { Parser } from 'n3';
import { splitLines } from '../../io/input';
import { InputError, messageOf } from '../../util/problems';
import { shorten } from '../../util/strings';
import type { KnowledgeBaseReader } from './reader';
import { Triples } from './triples';

const DIRECTIVE = /^(@prefix\s|@base\s|prefix\s+\S*:\s*<|base\s*<)/i;
const FIRST_TRIPLE =
  /^(<[^\s<>]*>|_:\S+)\s*(a\s+(<|[\w.-]*:)|<[^\s<>]*[:/#][^\s<>]*>|<\w+>\s+["<])/;
const WHOLE_TRIPLE = /^(<\w+:[^\s<>]*>|_:\S+)\s*<\w+:[^\s<>]*>\s*["<_].*\.\s*(#.*)?$/;

function statementLines(head: string): string[] {
  return splitLines(head)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'));
}

/** The parser's error message without its line number. */
function causeOf(error: unknown): string {
  return shorten(messageOf(error).replace(/ on line \d+\.$/, ''), 200);
}

export const turtle: KnowledgeBaseReader = {
  name: 'turtle',

  detect(head) {
    const start = statementLines(head).slice(0, 3).join(' ');
    return DIRECTIVE.test(start) || FIRST_TRIPLE.test(start);
  },

  async *read(input, _settings, schema) {
    const triples = new Triples(input, schema);
    // The parser consumes each chunk before `emit` returns, so no input is buffered.
    const feed = new EventEmitter();
    new Parser({ format: 'text/turtle' }).parse(
      feed,
      (error: Error | null, quad) => {
        if (error) {
          const line = / on line (\d+)\.$/.exec(error.message)?.[1];
          const message = `not valid Turtle: ${causeOf(error)}`;
          throw new InputError(input.name, line === undefined ? undefined : Number(line), message);
        }
        if (quad) {
          triples.addQuad(quad.subject, quad.predicate, quad.object);
        }
      },
      (prefix, address) => schema.prefixes.set(prefix, address.value),
    );
    for await (const chunk of input.chunks()) {
      feed.emit('data', chunk);
    }
    feed.emit('end');
    yield* triples.concepts();
  },
};

/** N-Triples is parsed line by line, so an invalid line is skipped without affecting the others. */
export const nTriples: KnowledgeBaseReader = {
  name: 'ntriples',

  detect(head) {
    const lines = statementLines(head).slice(0, 100);
    const isTurtle = (line: string) =>
      DIRECTIVE.test(line) || /[;,]$|^\S+\s+a\s+<|>\s+[;,]\s|"\s*[;,]\s+["<]/.test(line);
    const whole = lines.filter((line) => WHOLE_TRIPLE.test(line));
    return whole.length > 0 && whole.length >= lines.length / 2 && !lines.some(isTurtle);
  },

  async *read(input, _settings, schema) {
    const triples = new Triples(input, schema);
    // A fixed prefix gives a blank node the same id on every line.
    const parser = new Parser({ format: 'N-Triples', blankNodePrefix: 'b' });
    for await (const { text, number } of input.lines()) {
      try {
        for (const { subject, predicate, object } of parser.parse(text)) {
          triples.addQuad(subject, predicate, object);
        }
      } catch (error) {
        if (error instanceof InputError) {
          throw error;
        }
        input.skip(number, `not a valid triple: ${causeOf(error)}`);
      }
    }
    yield* triples.concepts();
  },
};
