// The "scheme" of referent.json.
import type { JSONPath } from 'jsonc-parser';
import * as v from 'valibot';
import { nonEmptyString, option } from '../../io/json';
import { FLAG_VALUES, isFlag, type Scheme, type SchemeAttribute } from '../../model/scheme';
import { assignKeys } from './schemeKeys';

/** Each can be told from the others, on a light and on a dark background. Classes get them in turn. */
const COLORS = new Map([
  ['blue', '#3b8eea'],
  ['orange', '#e07b1a'],
  ['green', '#2ea043'],
  ['purple', '#a371f7'],
  ['red', '#e5484d'],
  ['teal', '#12a5a5'],
  ['pink', '#e060b0'],
  ['yellow', '#c9a400'],
  ['brown', '#a5744f'],
  ['grey', '#8b8b8b'],
]);
const COLOR_NAMES = [...COLORS.keys()].join(', ');

function hexOf(written: string): string | undefined {
  const color = written.trim().toLowerCase().replace('gray', 'grey');
  if (/^#[\da-f]{3}$/.test(color)) {
    return color.replace(/\w/g, '$&$&');
  }
  return /^#[\da-f]{6}$/.test(color) ? color : COLORS.get(color);
}

const color = v.pipe(
  v.string(),
  v.check((name) => hexOf(name) !== undefined, `must be like "#3b8eea", or one of ${COLOR_NAMES}`),
);
const value = v.union([nonEmptyString, v.boolean(), v.number()]);
const entry = {
  name: nonEmptyString,
  key: option(
    v.union([nonEmptyString, v.number()]),
    'Its key in annotation mode, such as "X" or "Shift+P". The default is a free letter of its name.',
  ),
  help: option(v.string(), 'When to choose it. The hover and the list of keys show this.'),
};

const classSchema = v.strictObject({
  ...entry,
  color: option(color, `Such as "#3b8eea", or one of ${COLOR_NAMES}.`),
  colour: option(color, 'The same as "color".'),
});

const attributeSchema = v.strictObject({
  ...entry,
  values: option(
    v.pipe(v.array(value), v.nonEmpty('must not be empty; leave it out for a flag')),
    'Its values, which its key goes through. Leave it out for a flag, such as "negated".',
  ),
  default: option(value, 'The value of every mention that was given no other.'),
});

export const schemeSchema = v.strictObject({
  classes: option(
    v.array(v.union([nonEmptyString, classSchema])),
    'The classes of mentions. Without a knowledge base, a class is a finished decision.',
  ),
  attributes: option(
    v.array(v.union([nonEmptyString, attributeSchema])),
    'What else is recorded about a mention, such as negation or certainty.',
  ),
  guidelines: option(nonEmptyString, 'The file that tells annotators how to decide.'),
});

type WrittenAttribute = v.InferOutput<typeof attributeSchema>;

interface Context {
  hasKnowledgeBase: boolean;
  locate: (path: string) => string;
  /** Both get a path within "scheme". */
  fail: (path: JSONPath, cause: string) => never;
  warn: (path: JSONPath, message: string) => void;
}

export function toScheme(written: v.InferOutput<typeof schemeSchema>, context: Context): Scheme {
  const classes = entriesOf(written.classes, 'classes', context);
  const attributes = entriesOf(written.attributes, 'attributes', context);
  const classesOnly = classes.length > 0 && !context.hasKnowledgeBase;
  const keyed = [...classes, ...attributes].map(({ name, key }, index) => ({
    name,
    prefersDigit: index < classes.length,
    key: key?.toString(),
  }));
  const keys = assignKeys(keyed, classesOnly, (index, message) => {
    const path =
      index < classes.length ? ['classes', index] : ['attributes', index - classes.length];
    context.warn([...path, 'key'], message);
  });
  const colors = colorsOf(classes.map((one) => one.color ?? one.colour));
  return {
    classes: classes.map(({ name, help }, index) => {
      return { name, key: keys[index], help, color: colors[index] };
    }),
    attributes: attributes.map((one, index) => ({
      ...toAttribute(one, ['attributes', index], context),
      key: keys[classes.length + index],
    })),
    guidelines: written.guidelines && context.locate(written.guidelines),
    classesOnly,
  };
}

/** A name alone stands for an entry that has nothing else. */
function entriesOf<Entry extends { name: string }>(
  written: (string | Entry)[] | undefined,
  list: string,
  { fail }: Context,
): Entry[] {
  const entries = (written ?? []).map((one) => (typeof one === 'string' ? { name: one } : one));
  checkDistinct(
    entries.map(({ name }) => name),
    [list],
    fail,
  );
  return entries as Entry[];
}

function checkDistinct(names: string[], path: JSONPath, fail: Context['fail']): void {
  const seen = new Set<string>();
  names.forEach((name, index) => {
    if (seen.has(name)) {
      fail([...path, index], `repeats "${name}"`);
    }
    seen.add(name);
  });
}

function colorsOf(written: (string | undefined)[]): string[] {
  const given = written.map((one) => one && hexOf(one));
  const unused = [...COLORS.values()].filter((one) => !given.includes(one));
  const spare = unused.length > 0 ? unused : [...COLORS.values()];
  let taken = 0;
  return given.map((one) => one ?? spare[taken++ % spare.length]);
}

function toAttribute(
  written: WrittenAttribute,
  path: JSONPath,
  { fail }: Context,
): SchemeAttribute {
  const listed = written.values?.map(String) ?? FLAG_VALUES;
  checkDistinct(listed, [...path, 'values'], fail);
  const values = listed.join() === 'true' ? FLAG_VALUES : listed;
  const implied = written.default?.toString() ?? (isFlag({ values }) ? 'false' : undefined);
  if (implied !== undefined && !values.includes(implied)) {
    fail([...path, 'default'], `must be one of its values: ${values.join(', ')}`);
  }
  return { name: written.name, values, default: implied, help: written.help };
}
