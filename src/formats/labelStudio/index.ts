import type { Document } from '../../model/document';
import { groupBy } from '../../util/collections';
import type { Input } from '../../io/input';
import { firstName, isObject, omit } from '../common/fields';
import { firstRecords } from '../common/jsonHead';
import {
  asMetadata,
  uniqueIds,
  idOfText,
  markedBy,
  noteSeveralAuthors,
  UnannotatedTexts,
} from '../common/toolExports';
import type { Format } from '../format';
import { readJsonRecords } from '../jsonRecords';
import { placeMentions, type WrittenMention } from '../placing';
import { csvSeparator, readCsvRecords } from './csv';
import { readRegions, type Region } from './regions';
import { isMinimal, isTask, readTasks, type Task, type Submission } from './tasks';

/**
 * Offsets count code points. Exports from versions that counted UTF-16 are detected by their
 * quotes.
 */
export const labelStudio: Format = { name: 'label-studio', title: 'Label Studio', detect, read };

const NAMESPACE = 'label-studio';
const TEXT_ADDRESS = /^((https?|s3|gs|azure-blob):\/\/|\/data\/)\S+$/;

function detect(head: string): boolean {
  return (
    csvSeparator(head) !== undefined ||
    firstRecords(head).some(
      (record) =>
        isTask(record) ||
        isMinimal(record) ||
        // A task that has not been imported yet, or whose long text fills the head.
        (isObject(record.data) && typeof record.data.text === 'string'),
    )
  );
}

/**
 * Reads a file's annotations or its predictions, never both, so that predictions cannot become
 * gold.
 */
async function* read(input: Input): AsyncGenerator<Document> {
  const separator = csvSeparator(input.head);
  const records = separator ? readCsvRecords(input, separator) : readJsonRecords(input);
  const tasks = await readTasks(records, input);
  const isAnnotated = tasks.some(({ annotations }) => !annotations.every(isCancelled));
  const uniqueId = uniqueIds(input);
  const unannotated = new UnannotatedTexts(input);
  for (const task of tasks) {
    const annotations = annotationsThatCount(task, input);
    if (isAnnotated && task.predictions.length > 0) {
      input.warnOnce(task.line, 'predictions are left out, since the file has annotations');
    }
    if (isAnnotated && annotations.length === 0) {
      if (unannotated.leavesOut(task.line)) {
        continue;
      }
      input.warnOnce(task.line, 'tasks that nobody annotated are read as texts without mentions');
    }
    const submissions = isAnnotated ? annotations : task.predictions;
    for (const document of toDocuments(task, submissions, isAnnotated, input)) {
      yield { ...document, id: uniqueId(document.id, task.line) };
    }
  }
  unannotated.report();
}

function isCancelled({ about }: Submission): boolean {
  return about.was_cancelled === true || about.skipped === true;
}

function annotationsThatCount({ annotations, line }: Task, input: Input): Submission[] {
  const submitted = annotations.filter((submission) => !isCancelled(submission));
  if (submitted.length < annotations.length) {
    input.warnOnce(line, 'cancelled annotations are left out');
  }
  const truths = submitted.filter(({ about }) => about.ground_truth === true);
  if (truths.length > 0 && truths.length < submitted.length) {
    input.warnOnce(line, 'where an annotation is marked as ground truth, the others are left out');
  }
  return truths.length > 0 ? truths : submitted;
}

/** Returns one document, or several if the task has spans in several texts. */
function toDocuments(
  task: Task,
  submissions: Submission[],
  byPeople: boolean,
  input: Input,
): Document[] {
  const parts = submissions.map((submission) => ({
    submission,
    ...readRegions(submission, input),
  }));
  const regions = parts.flatMap((part) => part.regions);
  const keyOfTarget = new Map<string, string | undefined>();
  for (const [target, inTarget] of groupBy(regions, (region) => region.target)) {
    keyOfTarget.set(target, textKeyOf(task, target, inTarget));
  }
  const keys = new Set(regions.length > 0 ? keyOfTarget.values() : [textKeyOf(task, '', [])]);
  const details = parts.map(({ submission, others }) => ({ ...submission.about, result: others }));

  return [...keys].flatMap((key) => {
    if (key === undefined) {
      input.skip(task.line, 'this task has no text');
      return [];
    }
    const given = String(task.data[key]);
    const text = TEXT_ADDRESS.test(given) && regions.length > 0 ? undefined : given;
    if (text === undefined) {
      input.warnOnce(task.line, 'the export has addresses for texts, so offsets are not checked');
    }
    // Place each submission separately: a script may count offsets differently from the editor.
    const mentions = parts.flatMap(({ submission, regions: all }) => {
      const inText = all.filter(({ target }) => keyOfTarget.get(target) === key);
      const written = inText.map((region) => toMention(region, submission, byPeople, given));
      return placeMentions(text, written, { unit: 'codePoints' }, input);
    });
    noteSeveralAuthors(mentions, input);
    const id = task.id ?? idOfText(given);
    const metadata = asMetadata(NAMESPACE, {
      ...task.extras,
      data: text === undefined ? task.data : omit(task.data, key),
      [byPeople ? 'annotations' : 'predictions']: details,
    });
    const source = { annotationPath: input.path };
    return {
      id: keys.size > 1 ? `${id}-${key}` : id,
      text,
      sections: [],
      mentions,
      metadata,
      source,
    };
  });
}

/**
 * Guesses which data field is the text, because exports omit the project settings. Prefers the
 * field that contains the most quotes, then one named after the spans' target or "text", then the
 * longest.
 */
function textKeyOf({ data }: Task, target: string, regions: Region[]): string | undefined {
  const fields = Object.entries(data).flatMap(([key, text]) => {
    if (typeof text !== 'string') {
      return [];
    }
    const quotes = regions.filter(({ quoted, span }) => {
      return (
        quoted !== undefined && text.length >= span.start && text.includes(unescaped(quoted, text))
      );
    });
    const naming = ['text', target].lastIndexOf(key);
    return { key, quotes: quotes.length, naming, length: text.length };
  });
  fields.sort((a, b) => b.quotes - a.quotes || b.naming - a.naming || b.length - a.length);
  return fields[0]?.key;
}

function toMention(
  region: Region,
  submission: Submission,
  byPeople: boolean,
  text: string,
): WrittenMention {
  const { span, quoted, className, link, attributes, note, score, extras, line } = region;
  const status = link ? 'SELECTED' : 'TO_DISAMBIGUATE';
  // Always set a matcher, because that is how a prediction is distinguished from gold.
  const provenance = {
    matcher: firstName(submission.about.model_version, 'prediction'),
    confidence: score,
  };
  return {
    spans: [span],
    quoted: quoted && unescaped(quoted, text),
    className,
    attributes,
    ...(byPeople ? markedBy(authorOf(submission), link) : { status, link, provenance }),
    meanings: [],
    note,
    metadata: asMetadata(NAMESPACE, extras),
    sourceLine: line,
  };
}

/** Label Studio's editor writes a line break in a quote as a backslash and an n. */
function unescaped(quoted: string, text: string): string {
  return text.includes(quoted) ? quoted : quoted.replaceAll('\\n', '\n');
}

function authorOf({ about: { completed_by: user } }: Submission): string {
  const name = isObject(user) ? firstName(user.email, user.username, user.id) : firstName(user);
  return name === undefined || /^\d+$/.test(name) ? `Label Studio user ${name ?? ''}`.trim() : name;
}
