import { dictionary } from './dictionary';
import { obo } from './obo';
import type { KnowledgeBaseReader } from './reader';
import { table } from './table';

/** In the order of detection: the more telling a format's start, the earlier. */
export const READERS: readonly KnowledgeBaseReader[] = [obo, dictionary, table];

export const READER_NAMES = READERS.map(({ name }) => name);
