import type { Document } from '../model/document';
import type { Input } from '../text/input';

/** Counts one thing that a format cannot hold. `what` is a plural, such as "notes". */
export type CountLoss = (what: string) => void;

export interface Format {
  /** As given to `--from` and `--to`. */
  name: string;
  /** Whether a file that starts like this is in this format. */
  detect(head: string): boolean;
  /** A bad record is reported to the input and costs no other. */
  read(input: Input): AsyncIterable<Document>;
  /** One document's part of a file. */
  write(document: Document, lose: CountLoss): string;
}

/** The first lines that are not blank, for `detect`. */
export function firstLines(head: string, count = 20): string[] {
  return head
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '')
    .slice(0, count);
}
