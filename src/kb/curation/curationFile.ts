import * as v from 'valibot';
import type { Input } from '../../text/input';
import { newerVersionMessage, parseJsonLine } from '../../text/json';
import { InputError } from '../../text/problems';
import { overrideSchema, type Curation } from './curation';
import { globalActionsSchema, resourceSchema } from './kazu';

const FORMAT = 'referent-curations';
const VERSION = 1;

export const CURATIONS_HEADER = JSON.stringify({ format: FORMAT, version: VERSION });

const headerSchema = v.object({ format: v.literal(FORMAT), version: v.number() });

/** Reads our overrides, KAZU's resources or KAZU's global actions. A bad line costs no other. */
export async function readCurations(input: Input): Promise<Curation[]> {
  const file = input.name;
  if (/^\s*\{\s*"actions"\s*:/.test(input.head)) {
    const actions = parseJsonLine(globalActionsSchema, await input.text());
    if (actions.fault !== undefined) {
      throw new InputError(file, 1, actions.fault);
    }
    return actions.value.map((action) => ({ ...action, file, line: 1 }));
  }

  const curations: Curation[] = [];
  for await (const { text, number: line } of input.lines()) {
    if (text.trim() === '' || isHeader(text, file, line)) {
      continue;
    }
    const parsed = text.includes('"original_synonyms"')
      ? parseJsonLine(resourceSchema, text)
      : parseJsonLine(overrideSchema, text);
    if (parsed.fault === undefined) {
      curations.push({ ...parsed.value, file, line });
    } else {
      input.skip(line, parsed.fault);
    }
  }
  return curations;
}

/** Throws at the header of a newer version. */
export function isHeader(text: string, file: string, line: number): boolean {
  const header = text.includes(FORMAT) ? parseJsonLine(headerSchema, text) : undefined;
  if (!header || header.fault !== undefined) {
    return false;
  }
  if (header.value.version > VERSION) {
    throw new InputError(file, line, newerVersionMessage(header.value.version, VERSION));
  }
  return true;
}
