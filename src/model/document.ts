import { Offsets, type Position } from '../text/offsets';
import type { Span } from '../text/span';
import type { Mention, Metadata } from './mention';

/** A named part of the text, such as a title. No suggestion crosses its edges. */
export interface Section extends Span {
  name: string;
  metadata?: Metadata;
}

export interface Sentence extends Span {
  metadata?: Metadata;
}

/** Where a document came from, so that an editor can show it. Paths are absolute. */
export interface DocumentSource {
  /** The file that holds the mentions. Their `sourceLine` counts in it. */
  annotationPath?: string;
  /** The file that holds the text. */
  textPath?: string;
  /** The parts of the text that stand verbatim in that file, and where each starts. */
  stretches?: (Span & { position: Position })[];
  /** The id in its file, where an earlier text had that id and this one was given another. */
  writtenId?: string;
  /** Neither the format nor the file says whether ends are exclusive, so a text may show otherwise. */
  hasAssumedEnds?: boolean;
}

export interface Document {
  id: string;
  /**
   * Absent in formats that hold offsets alone. Offsets count UTF-16 code units into this text;
   * without it they cannot be converted, and count code points until `withText` supplies it.
   */
  text?: string;
  /** The text's markup, in which nothing is suggested. Absent for plain text. */
  markup?: 'markdown';
  /** In text order. None means that the text is one piece. */
  sections: Section[];
  /** Those that the input gave, if any. */
  sentences?: Sentence[];
  mentions: Mention[];
  metadata?: Metadata;
  source?: DocumentSource;
}

/** The `stretches` of a text that is all of its file. */
export function asWholeFile(text: string): DocumentSource['stretches'] {
  return [{ start: 0, end: text.length, position: { line: 0, column: 0 } }];
}

/** 8808605.txt is the document 8808605, as in a corpus file. Other endings stay. */
export function idOfFile(name: string): string {
  return name.replace(/\.txt(\.gz)?$/i, '');
}

/** Equal for spellings of one document's id: macOS splits accents off, and tables name the file. */
export function documentKey(id: string): string {
  return idOfFile(id.normalize());
}

/** The markup that a file's name promises. */
export function markupOfFile(name: string): Document['markup'] {
  return /\.(md|markdown)(\.gz)?$/i.test(name) ? 'markdown' : undefined;
}

/** Gives a document that has offsets alone its text, unchecked. `TextPlacer` checks quoted words. */
export function withText(document: Document, text: string): Document {
  const offsets = new Offsets(text, 'codePoints');
  const mentions = document.mentions.map((mention) => ({
    ...mention,
    spans: mention.spans.map((span) => offsets.fromFile(span)),
  }));
  return { ...document, text, mentions };
}
