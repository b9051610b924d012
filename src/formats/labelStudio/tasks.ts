// Converts Label Studio's export variants to the shape of its full JSON export.
import * as v from 'valibot';
import type { Input } from '../../io/input';
import { checkShape, verbatimObject } from '../../io/json';
import { firstName, isObject, listOf, omit, type Fields } from '../common/fields';
import { looksLikeId } from '../common/toolExports';
import type { JsonRecord } from '../jsonRecords';

/** One annotator's or one model's results for a task. */
export interface Submission {
  results: { value: unknown; line: number }[];
  /** The submission's other fields, such as `completed_by` or `model_version`. */
  about: Fields;
}

export interface Task {
  id: string | undefined;
  data: Fields;
  annotations: Submission[];
  predictions: Submission[];
  extras: Fields;
  line: number;
}

/** JSON-MIN adds these to the task's data and the annotation's controls. */
const MIN_KEYS = [
  'id',
  'annotator',
  'annotation_id',
  'created_at',
  'updated_at',
  'lead_time',
  'agreement',
];

const submissionSchema = v.looseObject({ result: v.nullish(v.array(v.unknown()), []) });
const list = v.nullish(v.array(v.unknown()), []);
const taskSchema = v.looseObject({
  data: verbatimObject,
  annotations: list,
  /** The name for annotations before Label Studio 1.0. */
  completions: list,
  predictions: list,
  drafts: list,
});

export function isTask(record: Fields): boolean {
  const submissions = [record.annotations, record.completions, record.predictions];
  const hasResult = (submission: unknown) =>
    isObject(submission) && ('result' in submission || 'completed_by' in submission);
  return (
    (isObject(record.data) && submissions.some(Array.isArray)) ||
    submissions.flatMap(listOf).some(hasResult) ||
    isLoneAnnotation(record)
  );
}

/** A cloud storage export has one file for each annotation, with its task inside. */
function isLoneAnnotation(record: Fields): boolean {
  return Array.isArray(record.result) && isObject(record.task) && isObject(record.task.data);
}

export function isMinimal(record: Fields): boolean {
  const hasLabels = (item: unknown) => isRegion(item) && Array.isArray(item.labels);
  return (
    ('annotation_id' in record && 'annotator' in record && 'lead_time' in record) ||
    Object.values(record).flatMap(listOf).some(hasLabels)
  );
}

export function isRegion(value: unknown): value is Fields {
  return isObject(value) && 'start' in value && 'end' in value;
}

export async function readTasks(records: AsyncIterable<JsonRecord>, input: Input): Promise<Task[]> {
  const tasks: Task[] = [];
  const byId = new Map<string | undefined, Task>();
  for await (const record of records) {
    const task = toTask(record, input);
    if (typeof task === 'string') {
      input.skip(record.lineAt(), task);
      continue;
    }
    // JSON-MIN repeats a task for each of its annotations.
    const earlier = task.id === undefined ? undefined : byId.get(task.id);
    if (earlier && hasSameTexts(earlier, task)) {
      earlier.annotations.push(...task.annotations);
      earlier.predictions.push(...task.predictions);
    } else {
      byId.set(task.id, task);
      tasks.push(task);
    }
  }
  return tasks;
}

function hasSameTexts(a: Task, b: Task): boolean {
  return Object.entries(a.data).every(
    ([key, value]) => typeof value !== 'string' || value === (b.data[key] ?? value),
  );
}

/** Parses a record into a task, or returns an error message. */
function toTask(record: JsonRecord, input: Input): Task | string {
  const { value } = record;
  if (!isObject(value)) {
    return 'a task must be an object in { }';
  }
  if (isLoneAnnotation(value) && isObject(value.task)) {
    const task = { ...value.task, annotations: [omit(value, 'task')] };
    return fromFull({ value: task, lineAt: (...path) => record.lineAt(...path.slice(2)) }, input);
  }
  const isFull = isTask(value) || (isObject(value.data) && !isMinimal(value));
  return isFull ? fromFull(record, input) : fromMinimal(value, record, input);
}

function fromFull(record: JsonRecord, input: Input): Task | string {
  const checked = checkShape(taskSchema, record.value);
  if (checked.fault !== undefined) {
    return checked.fault;
  }
  const { id, data, annotations, completions, predictions, drafts, ...extras } = checked.value;
  if (drafts.length > 0) {
    input.warnOnce(record.lineAt('drafts'), 'drafts, which nobody submitted, are left out');
  }
  return {
    id: firstName(id),
    data,
    annotations: [
      ...readSubmissions(annotations, 'annotations', record, input),
      ...readSubmissions(completions, 'completions', record, input),
    ],
    predictions: readSubmissions(predictions, 'predictions', record, input),
    extras,
    line: record.lineAt(),
  };
}

function readSubmissions(
  items: unknown[],
  key: string,
  record: JsonRecord,
  input: Input,
): Submission[] {
  return items.flatMap((item, index) => {
    // By default, exports list only the ids of predictions.
    if (key === 'predictions' && typeof item === 'number') {
      return [];
    }
    const submission = checkShape(submissionSchema, item);
    if (submission.fault !== undefined) {
      input.skip(record.lineAt(key, index), `item ${index + 1} of "${key}": ${submission.fault}`);
      return [];
    }
    const results = submission.value.result.map((value, at) => {
      return { value, line: record.lineAt(key, index, 'result', at) };
    });
    return { results, about: omit(submission.value, 'result', 'prediction') };
  });
}

/** JSON-MIN has the task's data, then each control's values under its name, then the annotator. */
function fromMinimal(fields: Fields, record: JsonRecord, input: Input): Task {
  const keys = Object.keys(fields);
  const withRegions = keys.filter((key) => listOf(fields[key]).some(isRegion));
  const regions = listOf(fields[withRegions[0]]).filter(isRegion);
  const following = keys.slice(
    keys.indexOf(withRegions[0]),
    Math.max(0, keys.indexOf('annotator')),
  );
  const controls = regions.length === 0 ? [] : [...new Set([...withRegions, ...following])];

  const results = controls
    .filter((name) => !MIN_KEYS.includes(name))
    .flatMap((name) => {
      const values = [fields[name]].flat();
      // A choice or text is exported without offsets, so it can be matched only by its list
      // position.
      const isAligned = values.length === regions.length;
      const bare = values.filter((value) => typeof value === 'string');
      // A single plain word is probably a choice for the whole text, and needs no warning.
      if (!isAligned && (bare.length > 1 || bare.some(looksLikeId))) {
        const message = `this export does not say which spans "${name}" is about; export as JSON`;
        input.warnOnce(record.lineAt(name), message);
      }
      return values.map((value, index) => {
        const { start, end } = regions[index] ?? {};
        const isBare = isAligned && typeof value === 'string';
        const result = { from_name: name, value: isBare ? { start, end, text: [value] } : value };
        return { value: result, line: record.lineAt(name, index) };
      });
    });
  const about = { completed_by: fields.annotator, id: fields.annotation_id };
  const isAnnotated = results.length > 0 || firstName(fields.annotation_id) !== undefined;
  return {
    id: firstName(fields.id),
    data: omit(fields, ...controls, ...MIN_KEYS),
    annotations: isAnnotated ? [{ results, about }] : [],
    predictions: [],
    extras: { created_at: fields.created_at, updated_at: fields.updated_at },
    line: record.lineAt(),
  };
}
