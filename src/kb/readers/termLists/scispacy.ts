// The entities of scispaCy's `KnowledgeBase`, as JSON Lines or as one list.
import * as v from 'valibot';
import type { Input } from '../../../io/input';
import { nonEmptyString, parseJsonLine } from '../../../io/json';
import { createConcept, namedLabels } from '../../concept';
import { compactIri } from '../../ids';
import { jsonItems } from '../jsonItems';
import { Filter } from '../publishers/filter';
import type { KnowledgeBaseReader } from '../reader';

const text = v.pipe(v.string(), v.trim());
const code = v.union([text, v.pipe(v.number(), v.safeInteger(), v.transform(String))]);

const entitySchema = v.object({
  concept_id: v.pipe(code, nonEmptyString),
  canonical_name: v.nullish(text, ''),
  aliases: v.nullish(v.array(text), []),
  types: v.nullish(v.array(code), []),
  definition: v.nullish(text, ''),
});

export const scispacy: KnowledgeBaseReader = {
  name: 'scispacy',
  detect: (head) =>
    /^\s*(\[\s*)?\{/.test(head) &&
    /"concept_id"\s*:/.test(head) &&
    /"(canonical_name|aliases)"\s*:/.test(head),
  filters: ['types'],

  async *read(input, settings, schema) {
    const wanted = new Filter('types', settings);
    for await (const { json, line } of recordsIn(input)) {
      const record = parseJsonLine(entitySchema, json);
      if (record.fault !== undefined) {
        input.skip(line, record.fault);
        continue;
      }
      const { concept_id: id, canonical_name: name, aliases, types, definition } = record.value;
      const [className] = types.filter((type) => wanted.keeps(type));
      if (wanted.isSet && !className) {
        schema.leaveOut('concepts of other types');
      } else {
        const labels = namedLabels(name, aliases);
        const fields = { name, labels, className, definition: definition || undefined };
        yield createConcept(compactIri(id), fields);
      }
    }
    wanted.warnOfUnused(input);
  },
};

async function* recordsIn(input: Input): AsyncGenerator<{ json: string; line: number }> {
  if (/^\s*\[/.test(input.head)) {
    yield* jsonItems(input, 1);
    return;
  }
  for await (const { text: json, number } of input.lines()) {
    if (json.trim() !== '') {
      yield { json, line: number };
    }
  }
}
