import type { Input } from '../../io/input';
import type { Concept } from '../concept';
import type { Schema } from '../schema';
import type { SourceSettings } from '../settings';

export interface KnowledgeBaseReader {
  /** As given to `format` in referent.json. */
  name: string;
  /** Whether a file that starts like this is in this format. */
  detect(head: string): boolean;
  /** An id may come more than once. A bad record is reported to the input and costs no other. */
  read(input: Input, settings: SourceSettings, schema: Schema): AsyncIterable<Concept>;
}
