import type { Input } from '../../io/input';
import type { Concept } from '../concept';
import type { Schema } from '../schema';
import type { FilterName, SourceSettings } from '../settings';

/** How a publisher spreads a vocabulary over several files. */
export interface ReleaseLayout {
  /** Whether a file that starts like this has no labels, and only adds to the file that has. */
  isCompanion(head: string): boolean;
  /** The other folders with companions of a file, which is or lies in the file `onDisk`. */
  folders?(file: string, onDisk: string): string[];
  /** The publisher's folder that holds the whole release, if a file lies in one. */
  folderOf?(file: string): string | undefined;
  /** If the ids are plain numbers, what tells them from those of other vocabularies. */
  idPrefix?: string;
}

/** A knowledge base format. To add one, implement this and list it in `registry.ts`. */
export interface KnowledgeBaseReader {
  /** The value of `format` in referent.json that selects this reader. */
  name: string;
  /** Whether the start of a file, `head`, looks like this format. */
  detect(head: string): boolean;
  /** It has fixed columns, so the setting `columns` makes a plain table of it. */
  isTable?: true;
  /** Of all files in a folder or an archive, the one to read first if they are in this format. */
  mainFile?(files: readonly string[]): string | undefined;
  /** The names of the files that `read` may open beside its input. They are watched for changes. */
  companions?: RegExp;
  /** The filters that `read` applies. Any other is refused. */
  filters?: FilterName[];
  release?: ReleaseLayout;
  /** Yields the concepts; an id may repeat. Invalid records are reported to `input` and skipped. */
  read(input: Input, settings: SourceSettings, schema: Schema): AsyncIterable<Concept>;
}
