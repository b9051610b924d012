import type { Document, Sentence } from '../../model/document';
import { isDecided, type Mention, type Metadata } from '../../model/mention';
import { groupBy } from '../../util/collections';
import { shifted } from '../../text/regions';
import { contains, countLeading, extent, overlaps, type Span } from '../../text/span';
import { additionsTo, joinMetadata, preservedIn } from '../common/additions';
import {
  movedParts,
  shortestFirst,
  stretchAt,
  stretchesAround,
  type Stretch,
} from '../common/stretches';
import type { CountLoss } from '../format';
import { loseOtherMetadata, unrejected } from '../losses';
import { annotationOf, choiceFor } from './meanings';
import { keptSentenceSchema, keptTermSchema, keptTextSchema, SEMTEXT, type Term } from './schema';

/** Combines SemText's own metadata with the fields that SemText has no key for. */
type Join = (own: Metadata | undefined, additions: Metadata) => Metadata | undefined;

export function write(document: Document, lose: CountLoss): string {
  return writeText(document, lose, joinMetadata);
}

/** The loss to report for each of Referent's additions when it is not written. */
const LOSSES: Record<string, string | undefined> = {
  id: 'document ids',
  ids: 'further concepts of composite links',
  nil: 'NIL links',
  class: 'classes',
  author: 'authors',
  note: 'notes',
  matcher: 'records of how links were made',
  strategy: 'records of how links were made',
  reason: 'records of how links were made',
  meanings: 'classes and raw scores of candidates',
};

/**
 * Writes without Referent's additions, because SemText rejects namespaces that are not registered.
 */
export function writePlain(document: Document, lose: CountLoss): string {
  loseOtherMetadata(document, SEMTEXT, lose);
  return writeText(document, lose, (own, additions) => {
    const given = Object.keys(additions).filter((key) => additions[key] !== undefined);
    new Set(given.flatMap((key) => LOSSES[key] ?? [])).forEach((what) => lose(what));
    return own;
  });
}

function writeText(document: Document, lose: CountLoss, join: Join): string {
  const { kept, others } = preservedIn(document.metadata, SEMTEXT, keptTextSchema);
  const id = kept?.hasNoId ? undefined : document.id;
  document.sections.forEach(() => lose('sections'));
  const written = {
    locale: kept?.locale ?? '',
    text: document.text ?? '',
    sentences: writeSentences(document, lose, join),
    metadata: join(kept?.metadata, { id, metadata: others }) ?? {},
  };
  return `${JSON.stringify(written)}\n`;
}

function writeSentences(document: Document, lose: CountLoss, join: Join): object[] {
  const { text, sentences = [] } = document;
  if (text === undefined) {
    document.mentions.forEach(() => lose('mentions in documents without a text'));
    return [];
  }
  const mentions = withoutOverlaps(unrejected(document.mentions, lose), lose);
  const terms = mentions.map((mention) => toTerm(mention, lose, join));
  // As in SemText, terms without sentences get one that is the whole text.
  const needsWhole = sentences.length === 0 && terms.length > 0;
  const stretches = stretchesAround(
    sentences,
    needsWhole ? [{ start: 0, end: text.length }] : terms,
  );
  const termsOf = groupBy(terms, ({ start }) => stretchAt(stretches, start));
  return stretches.map((stretch, index) =>
    toSentence(stretch, termsOf.get(index) ?? [], lose, join),
  );
}

/**
 * Drops overlapping mentions and sorts the rest. Prefers a person's, then a continuous one, then
 * the longer.
 */
function withoutOverlaps(mentions: Mention[], lose: CountLoss): Mention[] {
  const items = mentions.map((mention) => ({ ...extent(mention.spans), mention }));
  items.sort(
    (a, b) =>
      Number(isDecided(b.mention)) - Number(isDecided(a.mention)) ||
      a.mention.spans.length - b.mention.spans.length ||
      b.end - b.start - (a.end - a.start) ||
      a.start - b.start,
  );
  const taken: typeof items = [];
  for (const item of items) {
    const next = countLeading(taken.length, (index) => taken[index].end <= item.start);
    if (next < taken.length && overlaps(taken[next], item)) {
      lose('nested or crossing mentions');
    } else {
      taken.splice(next, 0, item);
    }
  }
  return taken.map(({ mention }) => mention);
}

function toTerm(mention: Mention, lose: CountLoss, join: Join): Term {
  if (mention.spans.length > 1) {
    lose('gaps in discontinuous mentions');
  }
  const { kept, others } = preservedIn(mention.metadata, SEMTEXT, keptTermSchema);
  const choice = choiceFor(mention, kept);
  const additions = additionsTo(annotationOf(choice), { ...mention, metadata: others });
  return { ...extent(mention.spans), ...choice, metadata: join(kept?.metadata, additions) ?? {} };
}

function toSentence(stretch: Stretch<Sentence>, terms: Term[], lose: CountLoss, join: Join) {
  movedParts(stretch).forEach(() => lose('edges of sentences that overlap or cut a mention'));
  for (const joined of stretch.parts.slice(1)) {
    if (joined.metadata) {
      lose('metadata of sentences');
    }
  }
  const { start, end } = stretch;
  const sentence = stretch.parts.at(0);
  const { kept, others } = preservedIn(sentence?.metadata, SEMTEXT, keptSentenceSchema);
  const hasRoom = (empty: Span) =>
    contains(stretch, empty) && !terms.some((term) => overlaps(term, empty));
  const emptyTerms = (kept?.emptyTerms ?? []).map((term) =>
    shifted(term, sentence?.start ?? start),
  );
  emptyTerms.filter((term) => !hasRoom(term)).forEach(() => lose('terms that cover no text'));
  return {
    start,
    end,
    terms: [...terms, ...emptyTerms.filter(hasRoom)].sort(shortestFirst),
    metadata: join(kept?.metadata, { metadata: others }) ?? {},
  };
}
