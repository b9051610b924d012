import type { Input } from '../../io/input';
import { checkShape, parseJson, parseJsonLine } from '../../io/json';
import { isHeader } from '../../io/lineFormat';
import { InputError } from '../../util/problems';
import { checkOverride, type Curation } from './curation';
import { globalActionsSchema, resourceSchema } from './kazu';

export const CURATIONS_FORMAT = { format: 'referent-curations', version: 1 };

/**
 * Reads Referent's overrides, KAZU's resources or KAZU's global actions. Invalid lines are skipped.
 */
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
    if (text.trim() === '' || isHeader(CURATIONS_FORMAT, text, file, line)) {
      continue;
    }
    const parsed = parseCuration(text);
    if (parsed.fault === undefined) {
      curations.push({ ...parsed.value, file, line });
    } else {
      input.skip(line, parsed.fault);
    }
  }
  return curations;
}

function parseCuration(line: string) {
  const parsed = parseJson(line);
  if (parsed.fault !== undefined) {
    return parsed;
  }
  return line.includes('"original_synonyms"')
    ? checkShape(resourceSchema, parsed.value)
    : checkOverride(parsed.value);
}
