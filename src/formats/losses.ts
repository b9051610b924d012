// Counts data that an export loses, with the same wording for every format.
import type { Document } from '../model/document';
import { isDecided, linkedIds, type Mention } from '../model/mention';
import { shorten } from '../util/strings';
import type { CountLoss } from './format';
import { nameMetadata, RELATIONS } from './metadataNames';
import { inRunningText } from '../model/xmlMentions';

export { nameMetadata, RELATIONS };

export const ATTRIBUTES = 'attributes of mentions';

/**
 * Counts the attributes and metadata that a writer drops. The writer keeps its `own` namespace, and
 * what `carried` lists: `ATTRIBUTES`, or keys of other namespaces such as "bioc.relations".
 */
export function loseOtherMetadata(
  document: Document,
  own: string | undefined,
  lose: CountLoss,
  carried: string[] = [],
): void {
  const { sections, sentences = [], mentions } = document;
  for (const { attributes = {} } of carried.includes(ATTRIBUTES) ? [] : mentions) {
    Object.keys(attributes).forEach((name) => lose(`attributes "${shorten(name)}"`));
  }
  const meanings = mentions.flatMap((mention) => mention.meanings);
  const levels = { documents: [document], sections, sentences, mentions, candidates: meanings };
  const written = own === undefined ? carried : [own, ...carried];
  for (const [holders, parts] of Object.entries(levels)) {
    for (const { metadata } of parts) {
      nameMetadata(metadata, holders, written).forEach((what) => lose(what));
    }
  }
}

/** Counts all sentences as lost, and all sections after the first `keptSections`. */
export function loseLayout({ sections, sentences }: Document, lose: CountLoss, keptSections = 0) {
  sections.slice(keptSections).forEach(() => lose('sections'));
  sentences?.forEach(() => lose('sentences'));
}

/** For the formats that train taggers, which must not learn the tags of TEI or JATS. */
export function withoutTags(document: Document, lose: CountLoss): Document {
  const running = inRunningText(document);
  if (running !== document) {
    lose('XML tags, so offsets count the running text');
    document.mentions
      .slice(running.mentions.length)
      .forEach(() => lose('mentions outside the running text'));
  }
  return running;
}

export function loseMissingText({ text }: Document, lose: CountLoss): void {
  if (text === undefined) {
    lose('texts, which the input does not have');
  }
}

export function loseGaps({ spans }: Mention, lose: CountLoss): void {
  if (spans.length > 1) {
    lose('gaps in discontinuous mentions');
  }
}

/** For a format that cannot say who decided a mention, or what they noted. */
export function loseDecision(mention: Mention, lose: CountLoss): void {
  if (mention.note !== undefined) {
    lose('notes');
  }
  if (isDecided(mention)) {
    lose('statuses and authors of decisions');
  }
}

export function loseCandidates(mention: Mention, lose: CountLoss): void {
  const linked = linkedIds(mention);
  if (mention.meanings.some(({ id }) => !linked.includes(id))) {
    lose('lists of candidates');
  }
}

/** For a format that holds neither the candidates nor how the linker chose among them. */
export function loseRanking(mention: Mention, lose: CountLoss): void {
  loseCandidates(mention, lose);
  const { author: _, ...fromMachine } = mention.provenance ?? {};
  if (Object.keys(fromMachine).length > 0) {
    lose('scores and reasons of links');
  }
}

/**
 * Drops rejected mentions and counts them as lost. Other tools would take them for real mentions.
 */
export function unrejected(mentions: Mention[], lose: CountLoss): Mention[] {
  const standing = mentions.filter(({ status }) => status !== 'REJECTED');
  mentions.slice(standing.length).forEach(() => lose('rejected mentions'));
  return standing;
}
