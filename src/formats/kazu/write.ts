import { normalizerFor, normOf } from '../../kb/curation/normalize';
import type { Document, Section } from '../../model/document';
import type { Mention } from '../../model/mention';
import { addTo, groupBy } from '../../util/collections';
import { Offsets } from '../../text/offsets';
import { shifted } from '../../text/regions';
import { withoutOuterSpace } from '../../text/sentences';
import { contains, extent, overlaps, quote, spansKey, union, type Span } from '../../text/span';
import { additionsTo, joinMetadata, preservedIn } from '../common/additions';
import { movedParts, stretchAt, stretchesAround, type Stretch } from '../common/stretches';
import type { CountLoss } from '../format';
import { unrejected } from '../losses';
import { annotationOf, candidatesFor, mappingsFor } from './mappings';
import { KAZU, keptEntitySchema, keptSchema, NO_NAME, OUR_NAME, SEPARATOR } from './schema';

/** KAZU requires a class. */
const NO_CLASS = 'entity';

export function write(document: Document, lose: CountLoss): string {
  const { kept, others } = preservedIn(document.metadata, KAZU, keptSchema);
  const written = {
    idx: document.id,
    sections: unlessNone(writeSections(document, lose)),
    metadata: joinMetadata(kept?.metadata, { metadata: others }),
  };
  return `${JSON.stringify(written)}\n`;
}

function unlessNone<Item>(items: Item[] | undefined): Item[] | undefined {
  return items?.length ? items : undefined;
}

function writeSections(document: Document, lose: CountLoss): object[] {
  const { text } = document;
  if (text === undefined) {
    document.mentions.forEach(() => lose('mentions in documents without a text'));
    return [];
  }
  const mentions = unrejected(document.mentions, lose);
  const stretches = cutIntoSections(text, document.sections, mentions);
  const mentionsOf = groupBy(mentions, ({ spans }) => stretchAt(stretches, spans[0].start));
  const sentencesOf = sentencesBySection(document, stretches, lose);
  return stretches.map((stretch, index) => {
    movedParts(stretch).forEach(() => lose('edges of sections that overlap or cut a mention'));
    const section = stretch.parts.at(0);
    const { kept, others } = preservedIn(section?.metadata, KAZU, keptSchema);
    const own = text.slice(stretch.start, stretch.end);
    const offsets = new Offsets(own, 'codePoints');
    const toFile = (span: Span) => offsets.toFile(shifted(span, -stretch.start));
    const space = spaceAround(text, stretches, index);
    return {
      text: own,
      name: section?.name ?? NO_NAME,
      metadata: joinMetadata(kept?.metadata, { ...space, metadata: others }),
      entities: mentionsOf.get(index)?.map((mention) => toEntity(mention, text, toFile)),
      sentence_spans: sentencesOf.get(index)?.map(toFile),
    };
  });
}

/** Text outside every section becomes a section too, because KAZU has no other place for text. */
function cutIntoSections(text: string, sections: Section[], mentions: Mention[]) {
  if (sections.length === 0) {
    return [{ start: 0, end: text.length, parts: [] }];
  }
  const covered = union(sections);
  const outside = [...covered, { start: text.length }]
    .map(({ start }, index) => ({ start: covered[index - 1]?.end ?? 0, end: start }))
    .map((gap) => withoutOuterSpace(text, gap))
    .filter(({ start, end }) => start < end);
  return stretchesAround(sections, [...outside, ...mentions.map(({ spans }) => extent(spans))]);
}

/** Returns the white space around a section that the reader would not restore by default. */
function spaceAround(text: string, stretches: Span[], index: number) {
  const { start, end } = stretches[index];
  const before = text.slice(stretches[index - 1]?.end ?? 0, start);
  return {
    before: before === (index > 0 ? SEPARATOR : '') ? undefined : before,
    after: index === stretches.length - 1 && end < text.length ? text.slice(end) : undefined,
  };
}

/**
 * Groups sentences by section, split at section boundaries. Drops duplicates, which KAZU rejects.
 */
function sentencesBySection(document: Document, stretches: Stretch<Section>[], lose: CountLoss) {
  const bySection = new Map<number, Span[]>();
  const seen = new Set<string>();
  for (const sentence of document.sentences ?? []) {
    const first = Math.max(0, stretchAt(stretches, sentence.start));
    const isWhole = contains(stretches[first], sentence);
    const last = isWhole ? first : stretchAt(stretches, sentence.end);
    for (let index = first; index <= last; index++) {
      const stretch = stretches[index];
      const start = Math.max(stretch.start, sentence.start);
      const piece = { start, end: Math.min(stretch.end, sentence.end) };
      if ((isWhole || overlaps(stretch, sentence)) && !seen.has(spansKey([piece]))) {
        seen.add(spansKey([piece]));
        addTo(bySection, index, piece);
      }
    }
    if (!isWhole) {
      lose('edges of sentences that leave their section');
    }
    if (sentence.metadata) {
      lose('metadata of sentences');
    }
  }
  return bySection;
}

/** Builds an entity from its preserved data, updated with any changes to the mention. */
function toEntity(mention: Mention, text: string, toFile: (span: Span) => Span): object {
  const { kept, others } = preservedIn(mention.metadata, KAZU, keptEntitySchema);
  const words = quote(text, mention.spans);
  const entityClass = mention.className ?? NO_CLASS;
  const unmoved = (kept?.words ?? kept?.match) === words ? kept : undefined;
  const match = unmoved?.match ?? words;
  const keptNorm = unmoved?.entity_class === entityClass ? unmoved.match_norm : undefined;
  const normalizer = normalizerFor({ path: '' }, entityClass);
  const norm = keptNorm ?? normOf(match, normalizer);
  const mappings = mappingsFor(mention, kept ?? {});
  const candidates = candidatesFor(
    mention.meanings,
    { mappings, linking_candidates: kept?.linking_candidates },
    { match, norm, isSymbolic: normalizer.isSymbol(match) },
  );
  const implied = annotationOf({
    entity_class: entityClass,
    mappings,
    linking_candidates: candidates,
  });
  const spans = mention.spans.map(toFile);
  const confidence = kept?.mention_confidence;
  return {
    match,
    entity_class: entityClass,
    spans: inOrderRead(spans, unmoved?.spanOrder),
    namespace: kept?.namespace ?? OUR_NAME,
    mention_confidence: confidence === 'HIGHLY_LIKELY' ? undefined : confidence,
    mappings: unlessNone(mappings),
    metadata: joinMetadata(kept?.metadata, additionsTo(implied, { ...mention, metadata: others })),
    ...extent(spans),
    match_norm: norm,
    linking_candidates: unlessNone(candidates),
  };
}

function inOrderRead(spans: Span[], order: number[] = []): Span[] {
  const ranks = new Set(order);
  const fits = order.length === spans.length && spans.every((_, rank) => ranks.has(rank));
  return fits ? order.map((rank) => spans[rank]) : spans;
}
