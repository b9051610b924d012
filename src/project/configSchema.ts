import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { READER_NAMES } from '../kb/readers/registry';
import { COLUMN_ROLES } from '../kb/settings';
import { nonEmptyString } from '../text/json';

export const CONFIG_VERSION = 1;

/** An optional key, with the words that the editor shows for it. */
function option<Schema extends v.GenericSchema>(schema: Schema, description: string) {
  return v.optional(v.pipe(schema, v.description(description)));
}

const knowledgeBase = v.strictObject({
  path: v.pipe(
    nonEmptyString,
    v.description('The file, relative to referent.json. It may be gzipped.'),
  ),
  class: option(nonEmptyString, 'The class of mentions of its concepts, such as "Disease".'),
  format: option(
    v.picklist(READER_NAMES),
    'The format, where it is not detected from the content.',
  ),
  encoding: option(nonEmptyString, 'The encoding, such as "windows-1251", if it is not Unicode.'),
  columns: option(
    v.array(v.picklist(COLUMN_ROLES)),
    'For a table: what each column holds, from the left. Overrides its header.',
  ),
});

export const configSchema = v.strictObject({
  $schema: v.optional(v.string()),
  version: option(v.literal(CONFIG_VERSION), 'The version of this format. 1 if left out.'),
  knowledgeBases: v.pipe(
    v.array(knowledgeBase),
    v.minLength(1, 'must name at least one knowledge base'),
    v.description('The vocabularies whose terms are found in the texts.'),
  ),
  include: option(
    v.array(nonEmptyString),
    'Glob patterns of the texts to annotate. The default is all .txt and .md files.',
  ),
  exclude: option(v.array(nonEmptyString), 'Glob patterns of files to leave alone.'),
  matching: option(
    v.strictObject({
      nested: option(v.boolean(), 'Also suggest terms inside and across other terms.'),
    }),
    'How terms are found.',
  ),
});

export function configJsonSchema(): object {
  return { ...toJsonSchema(configSchema), allowComments: true, allowTrailingCommas: true };
}
