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
interface DocumentSource {
  /** The file that contains the mentions, to which their `sourceLine` refers. */
  annotationPath?: string;
  /** The file that contains the text. */
  textPath?: string;
  /** The parts of the text that appear verbatim in the text file, each with its position there. */
  stretches?: (Span & { position: Position })[];
  /** For TEI and JATS, whose export is a copy: the text with its line breaks, and how it is encoded. */
  asSaved?: { content: string; encoding: string; hasByteOrderMark: boolean };
  /** The id written in the file, if it was a duplicate and the document was given another id. */
  writtenId?: string;
  /**
   * End offsets were assumed to be exclusive, as the format does not say. The text may disprove
   * that.
   */
  hasAssumedEnds?: boolean;
  /** The file gave no id, so the document's was made from its text or its position. */
  hasMadeUpId?: boolean;
}

/**
 * What a model said about a mention, before it is placed in a text. Its spans count code points, and
 * are empty if the model gave no offsets.
 */
export interface PendingMention extends Mention {
  /** Set for a word piece or a token, which is grouped with its neighbours by its tag. */
  piece?: { tag: string; index?: number };
  /** Its spans count tokens instead. The reader converts them. */
  countsTokens?: boolean;
  /** The words around the mention. */
  context?: string;
  /** Which occurrence of the quoted words is meant. */
  occurrence?: number;
  /** The quoted words may be an id instead, such as "D1". */
  mayBeId?: boolean;
}

/** A text with its mentions. Every annotation format is read into this type. */
export interface Document {
  id: string;
  /**
   * Absent in standoff formats. With a text, offsets count UTF-16 code units. Without one they
   * cannot be converted, and count code points until `withText` supplies the text.
   */
  text?: string;
  /** The text's markup, in which nothing is suggested. Absent for plain text. */
  markup?: 'markdown';
  /** In text order. Empty if the text is not divided. */
  sections: Section[];
  /** The sentence boundaries that the input file gave, if any. */
  sentences?: Sentence[];
  mentions: Mention[];
  /** Set for a model's output until `placePending` has turned it into mentions. */
  pending?: PendingMention[];
  /**
   * The authors who have marked the text as done. Empty if it has been edited since, and absent if
   * nobody has marked it.
   */
  finishedBy?: string[];
  metadata?: Metadata;
  source?: DocumentSource;
}

/** Whether someone has said that every mention of the text is marked. */
export function isFinished({ finishedBy = [] }: Pick<Document, 'finishedBy'>): boolean {
  return finishedBy.length > 0;
}

/** The `stretches` of a document whose text is the whole content of its file. */
export function asWholeFile(text: string): DocumentSource['stretches'] {
  return [{ start: 0, end: text.length, position: { line: 0, column: 0 } }];
}

/**
 * Removes ".txt", so that 8808605.txt has the same id as in a corpus file. Other extensions stay.
 */
export function idOfFile(name: string): string {
  return name.replace(/\.txt(\.gz)?$/i, '');
}

/** A key for comparing document ids. It ignores ".txt" and macOS's decomposed accents. */
export function documentKey(id: string): string {
  return idOfFile(id.normalize());
}

/** The markup language implied by a file's extension. */
export function markupOfFile(name: string): Document['markup'] {
  return /\.(md|markdown)(\.gz)?$/i.test(name) ? 'markdown' : undefined;
}

/**
 * Adds the text to a standoff document and converts its offsets. It does not check quoted words;
 * `TextPlacer` does.
 */
export function withText(document: Document, text: string): Document {
  const offsets = new Offsets(text, 'codePoints');
  const mentions = document.mentions.map((mention) => ({
    ...mention,
    spans: mention.spans.map((span) => offsets.fromFile(span)),
  }));
  return { ...document, text, mentions };
}
