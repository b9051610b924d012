// What several formats cannot hold, counted under the same words in each.
import type { Document } from '../model/document';
import type { Mention } from '../model/mention';
import type { CountLoss } from './format';

/** A writer gives back its own namespace, if it has one, and no other. */
export function loseOtherMetadata(document: Document, own: string | undefined, lose: CountLoss) {
  const { sections, sentences = [], mentions } = document;
  const meanings = mentions.flatMap((mention) => mention.meanings);
  for (const { metadata = {} } of [document, ...sections, ...sentences, ...mentions, ...meanings]) {
    if (Object.keys(metadata).some((namespace) => namespace !== own)) {
      lose('metadata records of other formats');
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
