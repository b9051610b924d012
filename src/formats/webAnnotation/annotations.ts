// Finds the annotations in a file, however they are nested.
import type { JSONPath } from 'jsonc-parser';
import type { Input } from '../../io/input';
import { isObject, type Fields } from '../common/fields';
import { readJsonRecords, type JsonRecord } from '../jsonRecords';
import { isA, valuesOf } from './nodes';

/** The keys that hold annotations in pages, collections, containers and Hypothesis exports. */
export const CONTAINER_KEYS = [
  'first',
  'items',
  'next',
  'contains',
  '@graph',
  'rows',
  'annotations',
];

export interface Found {
  annotation: Fields;
  line: number;
}

export async function* readAnnotations(input: Input): AsyncGenerator<Found> {
  for await (const record of readJsonRecords(input)) {
    yield* within(withoutNulls(record.value), [], record, input);
  }
}

/** In JSON-LD, a key with a null value counts as absent. */
function withoutNulls(value: unknown): unknown {
  if (!isObject(value)) {
    return Array.isArray(value) ? value.map(withoutNulls) : value;
  }
  const given = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(given.map(([key, item]) => [key, withoutNulls(item)]));
}

function* within(
  value: unknown,
  path: JSONPath,
  record: JsonRecord,
  input: Input,
): Generator<Found> {
  const line = record.lineAt(...path);
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) {
      yield* within(item, [...path, index], record, input);
    }
  } else if (typeof value === 'string' && path.length > 0) {
    input.warnOnce(line, 'pages and annotations that are only named here are not fetched');
  } else if (!isObject(value)) {
    input.skip(line, 'an annotation must be an object in { }');
  } else if ('target' in value || isA(value, 'Annotation')) {
    yield { annotation: fromHypothesis(value), line };
  } else {
    const keys = CONTAINER_KEYS.filter((key) => key in value);
    if (keys.length === 0 && !isA(value, 'AnnotationPage', 'AnnotationCollection')) {
      input.skip(line, 'this is neither an annotation with a target, nor a page or collection');
    }
    for (const key of keys) {
      yield* within(value[key], [...path, key], record, input);
    }
  }
}

/**
 * Converts Hypothesis's JSON, which has standard targets but its own keys for bodies and the
 * creator.
 */
function fromHypothesis(annotation: Fields): Fields {
  if ('body' in annotation || !('user' in annotation || 'tags' in annotation)) {
    return annotation;
  }
  const { text, tags, user, ...rest } = annotation;
  const bodyOf = (purpose: string) => (value: unknown) => ({ type: 'TextualBody', purpose, value });
  const body = [
    ...valuesOf(text).map(bodyOf('commenting')),
    ...valuesOf(tags).map(bodyOf('tagging')),
  ];
  return { ...rest, ...(user !== undefined && { creator: user }), body };
}
