import type { Input } from '../../text/input';
import type { Concept } from '../concept';
import { compactIri } from '../ids';
import { COMMON_PREFIXES, IS_A } from '../predicates';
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
import type { SourceSettings } from '../settings';
import { Description } from './description';
import type { KnowledgeBaseReader } from './reader';

/** OBO 1.0 to 1.4. [Term] and [Instance] stanzas are concepts, and [Typedef] stanzas predicates. */
export const obo: KnowledgeBaseReader = {
  name: 'obo',
  detect: (head) => /^\s*(format-version\s*:|\[Term\]\s*$)/m.test(head),
  read,
};

interface Stanza {
  description: Description;
  line: number;
  isTypedef: boolean;
  /** Its tags that are set to true. */
  flags: string[];
}

async function* read(input: Input, _: SourceSettings, schema: Schema): AsyncGenerator<Concept> {
  let stanza: Stanza | undefined;
  for await (const { text: untrimmed, number: line } of input.lines()) {
    const text = untrimmed.trim();
    if (text.startsWith('[')) {
      yield* finish(stanza, input, schema);
      const kind = /^\[(Term|Instance|Typedef)\]/.exec(text)?.[1];
      const description = new Description('', schema);
      stanza = kind ? { description, line, isTypedef: kind === 'Typedef', flags: [] } : undefined;
      if (!/^\[\w+\]/.test(text)) {
        input.skip(line, 'expected a stanza such as [Term]; this one is left out');
      }
    } else if (stanza && text !== '' && !text.startsWith('!')) {
      const fault = readTag(stanza, text);
      if (fault !== undefined) {
        input.skip(line, fault);
      }
    }
  }
  yield* finish(stanza, input, schema);
}

function finish(stanza: Stanza | undefined, input: Input, schema: Schema): Concept[] {
  if (!stanza) {
    return [];
  }
  const concept = stanza.description.finish();
  if (concept.id === '') {
    input.skip(stanza.line, 'this term has no id');
    return [];
  }
  if (!stanza.isTypedef) {
    return [concept];
  }
  Object.assign(schema.declarationOf(concept.id), {
    label: concept.name || undefined,
    aliases: concept.crossReferences,
    symmetric: stanza.flags.includes('is_symmetric'),
    transitive: stanza.flags.includes('is_transitive'),
  });
  return [];
}

/** Tags whose value is one word, and the predicates that they stand for in OWL. */
const WORD_TAGS = new Map([
  ['is_a', IS_A],
  ['instance_of', IS_A],
  ['alt_id', ALTERNATIVE_ID],
  ['xref', CROSS_REFERENCE],
  ['xref_analog', CROSS_REFERENCE],
  ['replaced_by', REPLACED_BY],
  ['is_obsolete', DEPRECATED],
]);

const QUOTED = /^"([^"\\]*(?:\\.[^"\\]*)*)"\s*(.*)$/s;

/** Adds one "tag: value" line to the stanza, or tells why it cannot. */
function readTag({ description, flags }: Stanza, line: string): string | undefined {
  const [, tag, value] = /^([\w-]+)\s*:\s*(.*)$/s.exec(line) ?? [];
  if (tag === undefined) {
    return 'expected "tag: value"';
  }
  const { concept } = description;
  const predicate = WORD_TAGS.get(tag);
  if (predicate) {
    description.add(predicate, { text: firstId(value), isId: true });
  } else if (tag === 'id') {
    if (concept.id !== '') {
      return `a second id in the term ${concept.id}; is a [Term] line missing?`;
    }
    concept.id = compactIri(firstId(value));
  } else if (tag === 'name') {
    description.add(LABEL, { text: unescape(withoutTrailer(value)) });
  } else if (tag === 'relationship' || tag === 'property_value') {
    return readStatement(description, tag, value);
  } else if (tag === 'def' || tag.endsWith('synonym')) {
    return readQuotedTag(description, tag, value);
  } else if (value.startsWith('true')) {
    flags.push(tag);
  }
  return undefined;
}

function readStatement(description: Description, tag: string, value: string): string | undefined {
  const [, name, object] = /^(\S+)\s+([^\s!].*)$/s.exec(value) ?? [];
  if (name === undefined) {
    return `a ${tag} needs a predicate and a value`;
  }
  const common = Object.entries(COMMON_PREFIXES).find(([prefix]) => name.startsWith(`${prefix}:`));
  const predicate = common ? common[1] + name.slice(common[0].length + 1) : compactIri(name);
  const quoted = QUOTED.exec(object)?.[1];
  description.add(
    predicate,
    quoted === undefined
      ? { text: compactIri(firstId(object)), isId: true }
      : { text: unescape(quoted) },
  );
  return undefined;
}

function readQuotedTag(description: Description, tag: string, value: string): string | undefined {
  const [, quoted, rest] = QUOTED.exec(value) ?? [];
  if (quoted === undefined) {
    return `the text of a ${tag} must stand in double quotes`;
  }
  // OBO 1.0 has the scope in the tag, as in exact_synonym.
  const scope = /^(exact|narrow|broad)/.exec(tag === 'synonym' ? rest.toLowerCase() : tag)?.[1];
  const synonym = SYNONYMS[(scope ?? 'related') as keyof typeof SYNONYMS];
  description.add(tag === 'def' ? DEFINITION : synonym, { text: unescape(quoted).trim() });
  return undefined;
}

/** Cuts off a "! comment" and {qualifiers="…"}. */
function withoutTrailer(value: string): string {
  return value
    .replace(/(^|\s)!(\s.*)?$/s, '')
    .replace(/\s\{[\w:-]+\s*=.*\}\s*$/s, '')
    .trim();
}

function firstId(value: string): string {
  return unescape(/^(?:[^\s\\!]|\\.)*/.exec(value)?.[0] ?? '');
}

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', W: ' ' };

function unescape(text: string): string {
  if (!text.includes('\\')) {
    return text;
  }
  return text.replace(/\\(.)/g, (_, character: string) => ESCAPES[character] ?? character);
}
