import type { Document } from '../model/document';
import type { Scheme } from '../model/scheme';
import type { Input } from '../io/input';

/** Counts one thing that a format cannot represent. `what` is a plural, such as "notes". */
export type CountLoss = (what: string) => void;

/** An annotation file format that can be detected and read. registry.ts lists them all. */
export interface Format {
  /** As given to `--from` and `--to`. */
  name: string;
  /** The name shown to users. */
  title: string;
  /** Whether a file that starts with `head` is in this format. */
  detect(head: string): boolean;
  /** File extensions that identify the format even if the content does not, as in an empty file. */
  endings?: string[];
  /**
   * Yields the documents. A bad record is reported to `input` and skipped, and the rest are read.
   */
  read(input: Input): AsyncIterable<Document>;
  /**
   * Like `read`, for callers that need only the texts. Bad mentions do not cause a text to be
   * skipped.
   */
  readTexts?(input: Input): AsyncIterable<Document>;
  /**
   * For a format with several files: given a companion file, returns the possible paths of the main
   * file, which need not exist. The reader opens companions with `Input.beside`.
   */
  mainFilesOf?(companion: string): string[];
}

/** A format that can also be written. */
export interface WritableFormat extends Format {
  /** The extension of written files, including the dot. */
  extension: string;
  /** Serialises one document. */
  write(document: Document, lose: CountLoss): string;
  /**
   * Returns a variant that imitates the formatting of the file that `first` was read from. Called
   * with the first document of each output file.
   */
  styledAfter?(first: Document): WritableFormat;
  /** Returns a variant that writes what a project knows about its mentions. */
  inProject?(project: ProjectFacts): Promise<WritableFormat>;
  /** For a format whose start depends on all documents of a file: returns the variant for these. */
  forCorpus?(documents: readonly Document[]): WritableFormat;
  /** Set if nothing of a document can be written without its text. */
  needsText?: boolean;
  /** The text written before, between and after the documents. */
  frame?: { start: string; between: string; end: string };
  /** Set if two documents with the same id would be read back as one. */
  joinsEqualIds?: boolean;
  /** Set if each document is a separate file, with its text in a `.txt` file beside it. */
  hasTextApart?: boolean;
  /** Set if each document is a separate file: its own text with the mentions in it, encoded as before. */
  copiesText?: boolean;
  /** Creates a collector for the configuration files that the format's tool needs in a folder. */
  folderSettings?(): FolderSettings;
}

/** Returns the name of the concept with an id. */
export type NameOf = (id: string) => string | undefined;

export interface ProjectFacts {
  scheme?: Scheme;
  /** This may have to compile the knowledge base. */
  loadNames: () => Promise<NameOf>;
}

export interface FolderSettings {
  add(document: Document): void;
  /** Returns the contents by file name. Call it after adding every document. */
  files(): Record<string, string>;
}

/** Whether several documents need a folder. */
export function hasFileForEach({ hasTextApart, copiesText }: WritableFormat): boolean {
  return hasTextApart === true || copiesText === true;
}

export function isWritable(format: Format): format is WritableFormat {
  return 'write' in format;
}

/** Returns the first non-blank lines, for `detect`. */
export function firstLines(head: string, count = 20): string[] {
  return head
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '')
    .slice(0, count);
}

/** Derives a document id from its file: the path in the corpus, without the extension. */
export function idOfInput({ nameInCorpus }: Input): string {
  return nameInCorpus.replace(/(?<=[^/])\.[a-z\d]+(\.gz)?$/i, '');
}

/**
 * Derives an id for a record without one: the file's id, plus the record's number after the first.
 */
export function idOfRecord(input: Input, number: number): string {
  return number === 1 ? idOfInput(input) : `${idOfInput(input)}-${number}`;
}
