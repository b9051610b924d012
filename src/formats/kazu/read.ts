import type { Document, Section as OurSection, Sentence } from '../../model/document';
import type { Mention } from '../../model/mention';
import type { Input } from '../../io/input';
import { shifted } from '../../text/regions';
import { extent, quote, type Span } from '../../text/span';
import { withPreserved, preservedIn, withAdditions } from '../common/additions';
import { Place, placeSentence, conventionOf } from '../common/records';
import { shortestFirst } from '../common/stretches';
import { idOfRecord } from '../format';
import { readJsonRecords } from '../jsonRecords';
import { placeMentions, type WrittenMention } from '../placing';
import { annotationOf } from './mappings';
import {
  documentSchema,
  entitySchema,
  KAZU,
  keptEntitySchema,
  NO_NAME,
  SEPARATOR,
  sentenceSchema,
  type Entity,
  type KeptEntity,
  type Section,
} from './schema';

export async function* read(input: Input): AsyncGenerator<Document> {
  let number = 0;
  for await (const record of readJsonRecords(input)) {
    number++;
    const place = new Place(input, record);
    const written = place.check(documentSchema, record.value);
    if (written?.idx === undefined && written?.sections.length === 0) {
      place.skip('a KAZU document needs "idx" or "sections"');
    } else if (written) {
      const { own, additions } = written.metadata;
      yield {
        id: written.idx ?? idOfRecord(input, number),
        ...joinSections(written.sections, place),
        metadata: withPreserved(KAZU, { metadata: own }, additions.metadata),
        source: { annotationPath: input.path },
      };
    }
  }
}

/** Joins KAZU's sections, each with its own text and offsets, into one text. */
function joinSections(written: Section[], place: Place): Omit<Document, 'id'> {
  let text = '';
  const sections: OurSection[] = [];
  const sentences: Sentence[] = [];
  const mentions: Mention[] = [];
  for (const [index, section] of written.entries()) {
    const { own, additions } = section.metadata;
    text += additions.before ?? (index > 0 ? SEPARATOR : '');
    const start = text.length;
    text += section.text;
    const metadata = withPreserved(KAZU, { metadata: own }, additions.metadata);
    sections.push({ name: section.name, start, end: text.length, metadata });
    text += additions.after ?? '';
    const found = readSection(section, place.at('sections', index));
    found.sentences.forEach((sentence) => sentences.push(shifted(sentence, start)));
    for (const mention of found.mentions) {
      mentions.push({ ...mention, spans: mention.spans.map((span) => shifted(span, start)) });
    }
  }
  const isOnePiece =
    written.length === 1 &&
    written[0].name === NO_NAME &&
    written[0].text === text &&
    !sections[0].metadata;
  return {
    text: written.length > 0 ? text : undefined,
    sections: isOnePiece ? [] : sections,
    sentences: sentences.length > 0 ? sentences : undefined,
    mentions,
  };
}

function readSection({ text, entities, sentence_spans: sentenceSpans }: Section, place: Place) {
  const written = entities.flatMap((value, index) => {
    const here = place.at('entities', index);
    const entity = here.check(entitySchema, value);
    return entity ? [toMention(entity, here)] : [];
  });
  const placed = placeMentions(text, written, { unit: 'codePoints' }, place.input);
  const convention = conventionOf(text, 'codePoints', written, placed);
  const sentences = sentenceSpans.flatMap((value, index) => {
    const here = place.at('sentence_spans', index);
    const span = here.check(sentenceSchema, value);
    return span ? [placeSentence(text, span, convention, here)] : [];
  });
  return { sentences, mentions: placed.map((mention) => withWords(mention, text)) };
}

function toMention(entity: Entity, place: Place): WrittenMention {
  const { spans, start, end, metadata, ...rest } = entity;
  const sorted = spans.toSorted(shortestFirst);
  const whole = extent(sorted);
  if (sorted.some((span, index) => index > 0 && span.start < sorted[index - 1].end)) {
    place.warn('the spans of an entity overlap; they are joined');
  } else if ((start ?? whole.start) !== whole.start || (end ?? whole.end) !== whole.end) {
    place.warn('an entity\'s "start" or "end" differs from its "spans"; the spans are used');
  }
  const annotation = withAdditions(annotationOf(entity), metadata.additions, (message) =>
    place.warn(message),
  );
  const kept: KeptEntity = { ...rest, metadata: metadata.own, spanOrder: orderOf(spans, sorted) };
  return {
    ...annotation,
    spans,
    quoted: entity.match,
    metadata: withPreserved(KAZU, kept, annotation.metadata),
    sourceLine: place.line,
  };
}

function orderOf(spans: Span[], sorted: Span[]): number[] | undefined {
  const ranks = new Map(sorted.map((span, rank) => [span, rank]));
  const order = spans.map((span) => ranks.get(span) ?? 0);
  return order.every((rank, index) => rank === index) ? undefined : order;
}

/** Records the covered words, so that the writer can tell whether `match` is still valid. */
function withWords(mention: Mention, text: string): Mention {
  const words = quote(text, mention.spans);
  const { kept, others } = preservedIn(mention.metadata, KAZU, keptEntitySchema);
  return kept?.match === words
    ? mention
    : { ...mention, metadata: withPreserved(KAZU, { ...kept, words }, others) };
}
