// What several formats cannot hold, counted under the same words in each.
import type { Document } from '../model/document';
import type { Mention } from '../model/mention';
import type { CountLoss } from './format';
import { nameMetadata, RELATIONS } from './metadataNames';

export { nameMetadata, RELATIONS };

/**
 * A writer gives back its own namespace, if it has one. Of the others it may write some keys, which
 * `carried` names as in "bioc.relations".
 */
export function loseOtherMetadata(
  document: Document,
  own: string | undefined,
  lose: CountLoss,
  carried: string[] = [],
): void {
  const { sections, sentences = [], mentions } = document;
  const meanings = mentions.flatMap((mention) => mention.meanings);
  const levels = { documents: [document], sections, sentences, mentions, candidates: meanings };
  const written = own === undefined ? carried : [own, ...carried];
  for (const [holders, parts] of Object.entries(levels)) {
    for (const { metadata } of parts) {
      nameMetadata(metadata, holders, written).forEach((what) => lose(what));
    }
  }
}

/** For a format that has no place for sentences, nor for more sections than it can tell from lines. */
export function loseLayout({ sections, sentences }: Document, lose: CountLoss, keptSections = 0) {
  sections.slice(keptSections).forEach(() => lose('sections'));
  sentences?.forEach(() => lose('sentences'));
}

export function loseMissingText({ text }: Document, lose: CountLoss): void {
  if (text === undefined) {
    lose('texts, which the input does not have');
  }
}

/** Other tools would take a rejected mention for a real one. */
export function unrejected(mentions: Mention[], lose: CountLoss): Mention[] {
  const standing = mentions.filter(({ status }) => status !== 'REJECTED');
  mentions.slice(standing.length).forEach(() => lose('rejected mentions'));
  return standing;
}
