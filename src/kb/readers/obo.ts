import type { Input } from '../../io/input';
import { shorten } from '../../util/strings';
import type { Concept } from '../concept';
import { compactIri } from '../ids';
import { IS_A, predicateId } from '../predicates';
import {
  ALTERNATIVE_ID,
  CROSS_REFERENCE,
  DEFINITION,
  DEPRECATED,
  LABEL,
  REPLACED_BY,
  SYNONYMS,
} from '../roles';
import type { Schema } from '../schema';
import { Description, type Value } from './description';
import { firstWord, isRestrictedEdge, splitQuoted, splitTrailer, unescape } from './oboValues';
import type { KnowledgeBaseReader } from './reader';
import { UnknownTexts } from './unknownTexts';

/** OBO 1.0 to 1.4. [Term] and [Instance] stanzas are concepts, and [Typedef] stanzas predicates. */
export const obo: KnowledgeBaseReader = {
  name: 'obo',
  detect: (head) => /^\s*(format-version\s*:|\[Term\]\s*(!.*)?$)/m.test(head),
  read: (input, _settings, schema) => new OboFile(input, schema).concepts(),
};

interface Stanza {
  description: Description;
  line: number;
  isTypedef: boolean;
  /** The stanza's tags whose value is "true". */
  flags: string[];
}

/** The tags whose value is a single word, with their OWL predicates. */
const WORD_TAGS = new Map([
  ['is_a', IS_A],
  ['instance_of', IS_A],
  ['alt_id', ALTERNATIVE_ID],
  ['xref', CROSS_REFERENCE],
  ['xref_analog', CROSS_REFERENCE],
  ['equivalent_to', CROSS_REFERENCE],
  ['replaced_by', REPLACED_BY],
  ['is_obsolete', DEPRECATED],
]);

const RESTRICTED_EDGES = 'conditional and negative edges';

class OboFile {
  private stanza?: Stanza;
  private readonly unknownTexts: UnknownTexts;
  private readonly typedefs = new Set<string>();

  constructor(
    private readonly input: Input,
    private readonly schema: Schema,
  ) {
    this.unknownTexts = new UnknownTexts(schema);
  }

  async *concepts(): AsyncGenerator<Concept> {
    let continued = '';
    for await (const batch of this.input.lineBatches()) {
      for (const { text: part, number: line } of batch) {
        const text = (continued + part).trim();
        continued = endsWithLoneBackslash(text) ? text.slice(0, -1) : '';
        if (text.startsWith('[')) {
          // `yield*` would make several promises for each array.
          for (const concept of this.finishStanza()) {
            yield concept;
          }
          this.startStanza(text, line);
        } else if (continued === '' && text !== '' && !text.startsWith('!')) {
          this.readLine(text, line);
        }
      }
    }
    if (continued !== '') {
      this.readLine(continued.trim(), undefined);
    }
    yield* this.finishStanza();
    yield* this.labelsUnderSubproperties();
    this.unknownTexts.report(this.input, (id) => !this.typedefs.has(id));
  }

  private startStanza(text: string, line: number): void {
    const kind = /^\[(Term|Instance|Typedef)\]/.exec(text)?.[1];
    const description = new Description('', this.schema);
    const isTypedef = kind === 'Typedef';
    this.stanza = kind ? { description, line, isTypedef, flags: [] } : undefined;
    if (!kind && !/^\[(?!term\])\w+\]/i.test(text)) {
      this.input.skip(line, 'expected a stanza such as [Term]; this one is left out');
    }
  }

  private finishStanza(): Concept[] {
    const { stanza } = this;
    if (!stanza) {
      return [];
    }
    const concept = stanza.description.finish();
    if (concept.id === '') {
      this.input.skip(stanza.line, 'this term has no id');
      return [];
    }
    if (!stanza.isTypedef) {
      return [concept];
    }
    this.typedefs.add(concept.id);
    Object.assign(this.schema.declarationOf(predicateId(concept.id)), {
      label: concept.name || undefined,
      aliases: concept.crossReferences,
      parents: concept.parents.map(predicateId),
      symmetric: stanza.flags.includes('is_symmetric'),
      transitive: stanza.flags.includes('is_transitive'),
    });
    return [];
  }

  /** Labels given through subproperties, which are known only after the final [Typedef] stanzas. */
  private *labelsUnderSubproperties(): Generator<Concept> {
    for (const { id, predicate, value } of this.unknownTexts.takeLabels()) {
      if (id !== '' && !this.typedefs.has(id)) {
        const description = new Description(id, this.schema);
        description.add(predicate, value);
        yield description.finish();
      }
    }
  }

  private readLine(text: string, line: number | undefined): void {
    const [, tag, value] = /^([\w-]+)\s*:\s*(.*)$/s.exec(text) ?? [];
    if (this.stanza) {
      const fault =
        tag === undefined ? 'expected "tag: value"' : this.readTag(this.stanza, tag, value, line);
      if (fault !== undefined) {
        this.input.skip(line, fault);
      }
    } else if (tag === 'idspace') {
      const [prefix, address] = value.split(/\s+/);
      if (address !== undefined) {
        this.schema.prefixes.set(prefix, address);
      }
    }
  }

  /** Adds one "tag: value" line to the stanza. Returns an error message if the line is invalid. */
  private readTag(stanza: Stanza, tag: string, text: string, line?: number): string | undefined {
    const { description } = stanza;
    const predicate = WORD_TAGS.get(tag);
    if (predicate) {
      const { value, trailer } = splitTrailer(text);
      if (predicate === IS_A && isRestrictedEdge(trailer)) {
        this.schema.leaveOut(RESTRICTED_EDGES);
      } else {
        description.add(predicate, { text: firstWord(value), isId: true });
      }
    } else if (tag === 'id') {
      if (description.concept.id !== '') {
        return `a second id in the term ${description.concept.id}; is a [Term] line missing?`;
      }
      description.concept.id = compactIri(firstWord(splitTrailer(text).value));
    } else if (tag === 'name') {
      description.add(LABEL, { text: this.nameIn(text, line) });
    } else if (tag === 'relationship' || tag === 'property_value') {
      return this.readStatement(description, tag, text);
    } else if (tag === 'def' || tag.endsWith('synonym')) {
      return readQuotedTag(description, tag, text);
    } else if (text.startsWith('true')) {
      stanza.flags.push(tag);
    }
    return undefined;
  }

  private nameIn(text: string, line: number | undefined): string {
    const { value, trailer } = splitTrailer(text);
    // A real comment usually follows a space, so this "!" may be meant as part of the name.
    if (text.startsWith('!', value.length)) {
      const message = `"${shorten(trailer)}" is a comment; if it is part of the name, write "\\!"`;
      this.input.warn(line, message);
    }
    return unescape(value);
  }

  private readStatement(description: Description, tag: string, text: string): string | undefined {
    const [, name, object] = /^(\S+)\s+([^\s!].*)$/s.exec(text) ?? [];
    if (name === undefined) {
      return `a ${tag} needs a predicate and a value`;
    }
    const value = objectOf(object);
    if (value) {
      const predicate = predicateId(name);
      description.add(predicate, value);
      this.unknownTexts.note(description.concept, predicate, value);
    } else {
      this.schema.leaveOut(RESTRICTED_EDGES);
    }
    return undefined;
  }
}

/** A backslash before the line break joins two lines, unless it is itself escaped or in a comment. */
function endsWithLoneBackslash(text: string): boolean {
  return text.endsWith('\\') && !text.startsWith('!') && text.replace(/\\./gs, '').endsWith('\\');
}

/** Parses the object of a statement. Returns undefined for a conditional or negated edge. */
function objectOf(text: string): Value | undefined {
  const quoted = splitQuoted(text);
  if (quoted) {
    return { text: quoted.text };
  }
  const { value, trailer } = splitTrailer(text);
  // The OWL API leaves out the quotes around a single word.
  if (/\sxsd:\w+$/.test(value)) {
    return { text: firstWord(value) };
  }
  return isRestrictedEdge(trailer) ? undefined : { text: compactIri(firstWord(value)), isId: true };
}

function readQuotedTag(description: Description, tag: string, value: string): string | undefined {
  const quoted = splitQuoted(value);
  if (!quoted) {
    return `the text of a ${tag} must stand in double quotes`;
  }
  // OBO 1.0 has the scope in the tag, as in exact_synonym.
  const scope = /^(exact|narrow|broad)(?:\b|_synonym$)/.exec(
    tag === 'synonym' ? quoted.rest.toLowerCase() : tag,
  )?.[1];
  const synonym = SYNONYMS[(scope ?? 'related') as keyof typeof SYNONYMS];
  description.add(tag === 'def' ? DEFINITION : synonym, { text: quoted.text });
  return undefined;
}
