import * as v from 'valibot';
import { newerVersionMessage, parseJsonLine } from './json';
import { InputError } from '../util/problems';

/** A stored file of one JSON record a line, under a header with its name and version. */
export interface LineFormat {
  format: string;
  version: number;
  /** The lowest version that holds a record. A file is then written in no higher one than it needs. */
  versionOf?: (record: unknown) => number;
}

/** Returns the character that a line repeats if it marks a part of a git conflict. */
export function conflictSign(line: string): string | undefined {
  return /^([<|=>])\1{6,}( |$)/.exec(line)?.[1];
}

/** Whether a line is the format's header. Throws if the header is of a newer version. */
export function isHeader(
  { format, version }: LineFormat,
  text: string,
  file: string,
  line: number,
): boolean {
  const schema = v.object({ format: v.literal(format), version: v.number() });
  const header = text.includes(format) ? parseJsonLine(schema, text) : undefined;
  if (!header || header.fault !== undefined) {
    return false;
  }
  if (header.value.version > version) {
    throw new InputError(file, line, newerVersionMessage(header.value.version, version));
  }
  return true;
}
