import type { Document, Section } from '../../model/document';
import { compareMentions, type Mention } from '../../model/mention';
import type { Input } from '../../io/input';
import { subtract } from '../../text/regions';
import { compareSpans } from '../../text/span';
import { placeMentions, type WrittenMention } from '../placing';
import { declaredConvention, conventionByWidth, type OffsetConvention } from '../offsetConventions';
import { findContexts, offsetsOf, type Context } from './contexts';
import { otherProperties, toMetadata } from './extras';
import { readGraph, type Graph, type Resource } from './graph';
import { isAboutMention, isMention, readMention, SECTION_TYPES } from './mentions';

export async function* read(input: Input): AsyncGenerator<Document> {
  const graph = await readGraph(input);
  for (const context of findContexts(graph, input)) {
    if (context.resource && context.resource.values('nif:isString').length > 1) {
      const cause = `<${context.resource.iri}> has several texts, so its mentions have no place`;
      input.skip(context.resource.line, cause);
    } else {
      yield toDocument(context, graph, input);
    }
  }
}

type Describe = (stretch: Resource) => Omit<Mention, 'spans'>;

function toDocument(context: Context, graph: Graph, input: Input): Document {
  const { id, resource, stretches } = context;
  const text = resource?.value('nif:isString');
  const place = placer(context, graph, input);
  const mentions = place(stretches.filter(isMention), (each) => readMention(each, graph, input));
  const ofType = (...types: string[]) => stretches.filter((each) => each.isA(...types));
  const sentences = place(ofType('nif:Sentence'), asPart).map(({ spans }) => spans[0]);
  const word = ofType('nif:Word').find((each) => !isMention(each));
  if (word) {
    input.warnOnce(word.line, 'words that are no mentions are left out, with their tags');
  }
  return {
    id,
    text,
    sections: withRest(toSections(place(ofType(...SECTION_TYPES), asPart), input), text),
    sentences: sentences.length > 0 ? sentences : undefined,
    mentions,
    metadata: resource && contextMetadata(resource, graph, input),
    source: { annotationPath: input.path },
  };
}

/**
 * Wraps a sentence or section as a mention, so that its offsets get the same checks and repairs.
 */
function asPart(stretch: Resource): Omit<Mention, 'spans'> {
  const name = stretch.value('rdfs:label') ?? (stretch.isA('nif:Title') ? 'title' : 'paragraph');
  return { className: name, status: 'TO_DISAMBIGUATE', meanings: [] };
}

/** Returns a function that places stretches in the context's text and sorts them. */
function placer({ resource }: Context, graph: Graph, input: Input) {
  const text = resource?.value('nif:isString');
  const declared = declaredConvention(text ?? '', 'codePoints');
  const extraConventions = () => [
    ...escapeConventions(text ?? ''),
    ...excerptConventions(resource, declared),
  ];
  const originOf = (stretch: Resource) => {
    const sentence = graph.get(stretch.value('nif:sentence') ?? '');
    const span = sentence && offsetsOf(sentence);
    return typeof span === 'object' ? declared.toText(span, undefined).start : undefined;
  };
  return (stretches: Resource[], describe: Describe): Mention[] => {
    const written: WrittenMention[] = [];
    for (const stretch of stretches) {
      const span = offsetsOf(stretch);
      if (typeof span === 'string') {
        input.skip(stretch.line, span);
        continue;
      }
      written.push({
        ...describe(stretch),
        spans: [span],
        quoted: stretch.value('nif:anchorOf', 'nif:isString'),
        origin: originOf(stretch),
        sourceLine: stretch.line,
      });
    }
    const counting = { unit: 'codePoints', extraConventions } as const;
    return placeMentions(text, written, counting, input).sort(compareMentions);
  };
}

/** Conventions for offsets that were counted in the escaped Turtle string, long or short. */
function escapeConventions(text: string): OffsetConvention[] {
  const countOf = (escaped: string, cause: string) =>
    conventionByWidth(cause, text, (character) => (escaped.includes(character) ? 2 : 1));
  const cause = 'count the backslashes of Turtle escapes';
  return [countOf('"\\', cause), countOf('"\\\n\r\t', cause)];
}

/** A context may be an excerpt whose offsets count from the start of the full text. */
function excerptConventions(
  context: Resource | undefined,
  declared: OffsetConvention,
): OffsetConvention[] {
  const excerpt = context && offsetsOf(context);
  if (typeof excerpt !== 'object' || excerpt.start === 0) {
    return [];
  }
  const toText: OffsetConvention['toText'] = ({ start, end }) =>
    declared.toText({ start: start - excerpt.start, end: end - excerpt.start }, undefined);
  return [{ cause: 'count from the start of a broader context', toText }];
}

/** Sections cannot nest, so of overlapping sections only the first and outermost is kept. */
function toSections(parts: Mention[], input: Input): Section[] {
  const sections: Section[] = [];
  for (const { spans, className = '', sourceLine } of parts) {
    if (spans[0].start >= (sections.at(-1)?.end ?? 0)) {
      sections.push({ ...spans[0], name: className });
    } else {
      input.warnOnce(sourceLine, 'sections within other sections are left out');
    }
  }
  return sections;
}

/**
 * Adds sections for the remaining text. The linker reads only sections, and would otherwise skip
 * it.
 */
function withRest(sections: Section[], text = ''): Section[] {
  const gaps = sections.length > 0 ? subtract([{ start: 0, end: text.length }], sections) : [];
  const rest = gaps.filter(({ start, end }) => /[\p{L}\p{N}]/u.test(text.slice(start, end)));
  return [...sections, ...rest.map((gap) => ({ ...gap, name: 'text' }))].sort(compareSpans);
}

function contextMetadata(context: Resource, graph: Graph, input: Input) {
  const [text] = context.objects('nif:isString');
  const isRead = (name: string) => isMention(context) && isAboutMention(name);
  return toMetadata({
    language: text?.termType === 'Literal' ? text.language : undefined,
    properties: otherProperties(context, isRead, graph, input),
  });
}
