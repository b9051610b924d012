import type { Input } from '../../text/input';
import { createConcept, type Concept, type LabelScope } from '../concept';
import type { KnowledgeBaseReader } from './reader';

/** OBO 1.0 to 1.4. Only [Term] and [Instance] stanzas are concepts. */
export const obo: KnowledgeBaseReader = {
  name: 'obo',
  detect: (head) => /^\s*(format-version\s*:|\[Term\]\s*$)/m.test(head),
  read,
};

interface Stanza {
  concept: Concept;
  line: number;
}

async function* read(input: Input): AsyncGenerator<Concept> {
  let stanza: Stanza | undefined;
  for await (const line of input.lines()) {
    const text = line.text.trim();
    if (text.startsWith('[')) {
      yield* finish(stanza, input);
      const isConcept = /^\[(Term|Instance)\]/.test(text);
      stanza = isConcept ? { concept: createConcept(''), line: line.number } : undefined;
      if (!/^\[\w+\]/.test(text)) {
        input.skip(line.number, 'expected a stanza such as [Term]; this one is left out');
      }
    } else if (stanza && text !== '' && !text.startsWith('!')) {
      const fault = readTag(stanza.concept, text);
      if (fault !== undefined) {
        input.skip(line.number, fault);
      }
    }
  }
  yield* finish(stanza, input);
}

function finish(stanza: Stanza | undefined, input: Input): Concept[] {
  if (stanza?.concept.id === '') {
    input.skip(stanza.line, 'this term has no id');
    return [];
  }
  return stanza ? [stanza.concept] : [];
}

const ID_LISTS = new Map<string, 'parents' | 'alternativeIds' | 'crossReferences' | 'replacedBy'>([
  ['is_a', 'parents'],
  ['instance_of', 'parents'],
  ['alt_id', 'alternativeIds'],
  ['xref', 'crossReferences'],
  ['xref_analog', 'crossReferences'],
  ['replaced_by', 'replacedBy'],
]);

/** Adds one "tag: value" line to the concept, or tells why it cannot. */
function readTag(concept: Concept, line: string): string | undefined {
  const [, tag, value] = /^([\w-]+)\s*:\s*(.*)$/s.exec(line) ?? [];
  if (tag === undefined) {
    return 'expected "tag: value"';
  }
  const list = ID_LISTS.get(tag);
  if (list) {
    concept[list].push(firstId(value));
  } else if (tag === 'id') {
    if (concept.id !== '') {
      return `a second id in the term ${concept.id}; is a [Term] line missing?`;
    }
    concept.id = firstId(value);
  } else if (tag === 'name') {
    concept.name = unescape(withoutTrailer(value));
    concept.labels.push({ text: concept.name, scope: 'name' });
  } else if (tag === 'is_obsolete') {
    concept.obsolete = /^true/i.test(value);
  } else if (tag === 'def' || tag.endsWith('synonym')) {
    return readQuotedTag(concept, tag, value);
  }
  return undefined;
}

function readQuotedTag(concept: Concept, tag: string, value: string): string | undefined {
  const [, quoted, rest] = /^"((?:[^"\\]|\\.)*)"\s*(.*)$/s.exec(value) ?? [];
  if (quoted === undefined) {
    return `the text of a ${tag} must stand in double quotes`;
  }
  if (tag === 'def') {
    concept.definition = unescape(quoted);
  } else {
    // OBO 1.0 has the scope in the tag, as in exact_synonym.
    const scope = /^(exact|narrow|broad)/.exec(tag === 'synonym' ? rest.toLowerCase() : tag)?.[1];
    concept.labels.push({ text: unescape(quoted), scope: (scope ?? 'related') as LabelScope });
  }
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
  return text.replace(/\\(.)/g, (_, character: string) => ESCAPES[character] ?? character);
}
