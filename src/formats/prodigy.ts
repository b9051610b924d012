import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import type { Document } from '../model/document';
import { isDecided, linkTo, type Link, type Meaning, type Mention } from '../model/mention';
import { addTo } from '../util/collections';
import type { Input } from '../io/input';
import { checkShape, verbatimObject } from '../io/json';
import { spansKey } from '../text/span';
import {
  firstName,
  isObject,
  nameOrNumber,
  omit,
  withoutEmpty,
  wholeNumber,
} from './common/fields';
import { firstRecords } from './common/jsonHead';
import { classAndLink, linkInFields } from './common/linkFields';
import {
  asMetadata,
  uniqueIds,
  idOfText,
  markedBy,
  noteSeveralAuthors,
  UnannotatedTexts,
} from './common/toolExports';
import type { Format } from './format';
import { readJsonRecords, type JsonRecord } from './jsonRecords';
import { parseLink } from './links';
import { placeMentions, type WrittenMention } from './placing';

/** One task on each line. A text may have several tasks. Offsets count code points. */
export const prodigy: Format = { name: 'prodigy', title: 'Prodigy', detect, read };

const UNNAMED_AUTHOR = 'Prodigy user';

/** Linking recipes also offer options for choosing no candidate, such as NIL_otherLink. */
const NO_CANDIDATE = /^NIL(_[a-z]\w*)?$/i;
const UNSURE_OPTION = /^NIL_(ambiguous|unsure|noSentence)$/i;
const NO_MENTION_OPTION = /^NIL_noNE$/i;

/** Keys that are not preserved, because their offsets would go stale in metadata. */
const LEFT_OUT = { relations: 'relations', versions: 'the versions that a reviewer compared' };

const answerSchema = v.nullish(v.picklist(['accept', 'reject', 'ignore']));
const optionSchema = v.looseObject({ id: nameOrNumber, score: v.nullish(v.number()) });
const spanSchema = v.looseObject({
  start: wholeNumber,
  end: wholeNumber,
  text: v.nullish(nameOrNumber),
  label: v.nullish(nameOrNumber),
  answer: answerSchema,
});
const taskSchema = v.looseObject({
  text: v.string(),
  spans: v.nullish(v.array(v.unknown()), []),
  options: v.nullish(v.array(optionSchema), []),
  accept: v.nullish(v.array(nameOrNumber), []),
  answer: answerSchema,
  meta: v.nullish(verbatimObject, {}),
});

type Task = v.InferOutput<typeof taskSchema> & Pick<JsonRecord, 'lineAt'>;
type TaskSpan = v.InferOutput<typeof spanSchema>;

function detect(head: string): boolean {
  return firstRecords(head).some((task) => {
    const hasSpans =
      Array.isArray(task.spans) && task.spans.every((span) => isObject(span) && 'start' in span);
    return '_task_hash' in task || '_input_hash' in task || (hasSpans && 'text' in task);
  });
}

async function* read(input: Input): AsyncGenerator<Document> {
  // The tasks of one text need not be adjacent.
  const tasksByText = new Map<string, Task[]>();
  for await (const record of readJsonRecords(input)) {
    const checked = checkShape(taskSchema, record.value);
    if (checked.fault !== undefined) {
      input.skip(record.lineAt(), checked.fault);
      continue;
    }
    // Tokens make up most of a file, and only their presence matters, so do not keep them.
    const tokens = Boolean(checked.value.tokens);
    const task = { ...checked.value, tokens, lineAt: record.lineAt.bind(record) };
    addTo(tasksByText, `${givenId(task) ?? ''}\n${task.text}`, task);
  }
  const uniqueId = uniqueIds(input);
  const unannotated = new UnannotatedTexts(input);
  const hasAnswers = [...tasksByText.values()].flat().some(({ answer }) => answer);
  for (const tasks of tasksByText.values()) {
    const [first] = tasks;
    if (hasAnswers && !tasks.some(isJudged) && unannotated.leavesOut(first.lineAt())) {
      continue;
    }
    const all = tasks.flatMap((task) => readMentions(task, input));
    const mentions = latestAnswers(all, input);
    noteSeveralAuthors(mentions, input);
    if (all.length === 0 && tasks.every(({ answer }) => answer && answer !== 'accept')) {
      input.warnOnce(first.lineAt(), 'ignored and rejected tasks without spans are read as texts');
    }
    yield {
      id: uniqueId(givenId(first) ?? idOfText(first.text), first.lineAt()),
      text: first.text,
      sections: [],
      mentions,
      metadata: { prodigy: { tasks: tasks.map((task) => extrasOf(task, input)) } },
      source: { annotationPath: input.path },
    };
  }
  unannotated.report();
}

/** Rejecting a task without spans says nothing about the mentions in its text. */
function isJudged({ answer, spans }: Task): boolean {
  return answer === 'accept' || (answer === 'reject' && spans.length > 0);
}

function givenId({ id, doc_id, meta }: Task): string | undefined {
  return firstName(doc_id, meta.doc_id, id, meta.id);
}

function extrasOf(task: Task, input: Input) {
  for (const [key, what] of Object.entries(LEFT_OUT)) {
    if (Array.isArray(task[key]) && task[key].length > 0) {
      input.warnOnce(task.lineAt(key), `${what} are left out`);
    }
  }
  const taken = ['text', 'spans', 'tokens', 'lineAt', ...(isLinking(task) ? ['options'] : [])];
  return withoutEmpty(omit(task, ...taken, ...Object.keys(LEFT_OUT)));
}

/**
 * Whether a task's options are candidates for one span. With several spans, or in a span-marking
 * view, they are about the whole text.
 */
function isLinking({ spans, options, accept, tokens, _view_id: view }: Task): boolean {
  const isMarking = tokens && view === 'blocks' && !options.some(({ id }) => NO_CANDIDATE.test(id));
  return spans.length === 1 && options.length + accept.length > 0 && !isMarking;
}

function readMentions(task: Task, input: Input): Mention[] {
  if (task.accept.length > 0 && !isLinking(task)) {
    const message = 'a choice that is not about one span is no link, and is kept as metadata';
    input.warnOnce(task.lineAt('accept'), message);
  }
  const written: WrittenMention[] = [];
  for (const [index, item] of task.spans.entries()) {
    const sourceLine = task.lineAt('spans', index);
    const span = checkShape(spanSchema, item);
    if (span.fault === undefined) {
      written.push(toMention(span.value, task, input, sourceLine));
    } else {
      input.skip(sourceLine, `span ${index + 1}: ${span.fault}`);
    }
  }
  return placeMentions(task.text, written, { unit: 'codePoints' }, input);
}

function toMention(span: TaskSpan, task: Task, input: Input, sourceLine: number): WrittenMention {
  const notice = (message: string) => input.warnOnce(sourceLine, message);
  const { start, end, text, label, ...rest } = span;
  const { className, link } = isLinking(task)
    ? { className: label || undefined, link: linkOf(task.accept) }
    : classAndLink(label, linkInFields(rest, input, sourceLine), notice);
  return {
    spans: [{ start, end }],
    quoted: text || undefined,
    className,
    ...decisionOn(span, task, link),
    meanings: isLinking(task) ? candidatesOf(task) : [],
    note: task.spans.length === 1 ? firstName(task.user_input) : undefined,
    metadata: asMetadata('prodigy', omit(rest, 'token_start', 'token_end')),
    sourceLine,
  };
}

function decisionOn(
  span: TaskSpan,
  task: Task,
  link: Link | undefined,
): Pick<Mention, 'status' | 'link' | 'provenance'> {
  const chosen = isLinking(task) ? task.accept : [];
  // A span's own answer, which merged datasets have, applies within an accepted task.
  const answer =
    task.answer === 'accept' ? (span.answer ?? 'accept') : (task.answer ?? span.answer);
  if (!answer) {
    const confidence = typeof span.score === 'number' ? span.score : undefined;
    const provenance = { matcher: firstName(span.source), confidence };
    return { status: link ? 'SELECTED' : 'TO_DISAMBIGUATE', link, provenance };
  }
  const author = firstName(task._annotator_id, task._session_id) ?? UNNAMED_AUTHOR;
  if (answer === 'reject' || chosen.some((id) => NO_MENTION_OPTION.test(id))) {
    return { status: 'REJECTED', provenance: { author } };
  }
  if (answer === 'ignore' || chosen.some((id) => UNSURE_OPTION.test(id))) {
    return { status: 'NOT_SURE', provenance: { author } };
  }
  return markedBy(author, link);
}

function linkOf(chosen: string[]): Link | undefined {
  const ids = chosen.filter((id) => id !== '' && !NO_CANDIDATE.test(id));
  if (ids.length === 0) {
    return chosen.length > 0 ? { kind: 'nil' } : undefined;
  }
  return ids.length === 1 ? parseLink(ids[0]) : linkTo(...ids);
}

/** Options without a score are equally likely, and keep their order. */
function candidatesOf({ options }: Task): Meaning[] {
  const candidates = options.filter(({ id }) => !NO_CANDIDATE.test(id));
  const meanings = candidates.map(({ id, score, ...rest }) => {
    const probability = score ?? 1 / candidates.length;
    return { id, probability, metadata: asMetadata('prodigy', rest) };
  });
  return meanings.sort((a, b) => b.probability - a.probability);
}

/**
 * Keeps each person's last answer for a span, since people may mark it in one task and link it in
 * another. Only a link replaces a link: rejecting one id does not make another wrong.
 */
function latestAnswers(mentions: Mention[], input: Input): Mention[] {
  const latest = new Map<string, Mention>();
  for (const mention of mentions) {
    const { spans, className, provenance, link, sourceLine } = mention;
    const key = JSON.stringify([spansKey(spans), className, provenance?.author]);
    const earlier = latest.get(key);
    const differs = earlier?.status !== mention.status || !isDeepStrictEqual(earlier.link, link);
    if (earlier && isDecided(earlier) && isDecided(mention) && differs) {
      const message = 'one person answered twice about a span; the last link or answer is read';
      input.warnOnce(sourceLine, message);
    }
    if (link || !earlier?.link) {
      latest.set(key, mention);
    }
  }
  return [...latest.values()];
}
