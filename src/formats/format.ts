import type { Document } from '../model/document';
import type { Input } from '../io/input';

/** Counts one thing that a format cannot hold. `what` is a plural, such as "notes". */
export type CountLoss = (what: string) => void;

export interface Format {
  /** As given to `--from` and `--to`. */
  name: string;
  /** As its users call it. */
  title: string;
  /** Whether a file that starts like this is in this format. */
  detect(head: string): boolean;
  /** Endings that tell the format even where the content does not, as in an empty file. */
  endings?: string[];
  /** A bad record is reported to the input and costs no other. */
  read(input: Input): AsyncIterable<Document>;
  /** For a caller that ignores mentions, where `read` would refuse a text for their sake. */
  readTexts?(input: Input): AsyncIterable<Document>;
  /**
   * For a format of several files: the paths that the one which is read may have, given that of
   * another. They need not exist. The reader opens the others with `Input.beside`.
   */
  mainFilesOf?(companion: string): string[];
}

export interface WritableFormat extends Format {
  /** The ending of the files that we write, with its dot. */
  extension: string;
  /** One document's part of a file. */
  write(document: Document, lose: CountLoss): string;
  /** The same format, laid out like the file that this document was read from. For a file's first document. */
  styledAfter?(first: Document): WritableFormat;
  /** What a file has around and between its documents' parts. */
  frame?: { start: string; between: string; end: string };
  /** Two documents of one id would become one, with the mentions of both. */
  joinsEqualIds?: boolean;
  /** Each document is a file of its own, with its text in a `.txt` beside it. */
  hasTextApart?: boolean;
  /** Starts the files that the format's own tool wants in a folder of documents. */
  folderSettings?(): FolderSettings;
}

export interface FolderSettings {
  add(document: Document): void;
  /** Contents by file name, once every document was added. */
  files(): Record<string, string>;
}

export function isWritable(format: Format): format is WritableFormat {
  return 'write' in format;
}

/** The first lines that are not blank, for `detect`. */
export function firstLines(head: string, count = 20): string[] {
  return head
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '')
    .slice(0, count);
}

/** The id of a document that has none but its file: the path in the corpus, without its ending. */
export function idOfInput({ nameInCorpus }: Input): string {
  return nameInCorpus.replace(/(?<=[^/])\.[a-z\d]+(\.gz)?$/i, '');
}

/** For a record without an id: the file's name, and from the second record on its number too. */
export function idOfRecord(input: Input, number: number): string {
  return number === 1 ? idOfInput(input) : `${idOfInput(input)}-${number}`;
}
