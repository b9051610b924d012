import type { PendingMention } from '../../model/document';
import { linkedIds } from '../../model/mention';
import { isObject, listOf, type Fields } from '../common/fields';
import type { Side } from '../mentionTable/headings';
import { entriesOf, type Entry } from './entries';
import { isUsualClass, sideOfKey } from './keys';
import { AnswerReader, type Answer } from './record';
import { holdersIn } from './shapes';
import { replyIn } from './reply';
import { startsAsJson, valuesInHead } from './sources';
import { mayBeId } from './values';

const SAMPLED_ENTRIES = 50;

type Sample = Entry & { answer: Answer };

/** Reads the first answers of a file. Another tool's export has none. */
function samplesOf(values: unknown[], side: Side): Sample[] {
  const samples = firstAnswers(values, side);
  const records = [...values.flat(), ...samples.map(({ value }) => value)].filter(isObject);
  return records.some(isOtherExport) ? [] : samples;
}

function firstAnswers(values: unknown[], side: Side): Sample[] {
  const reader = new AnswerReader(side);
  const samples: Sample[] = [];
  for (const value of values) {
    for (const entry of entriesOf(value)) {
      samples.push({ ...entry, answer: reader.read(entry.row ? [entry.value] : entry.value) });
      if (samples.length >= SAMPLED_ENTRIES) {
        return samples;
      }
    }
  }
  return samples;
}

/** Whether a file is a model's output, and can hardly be a vocabulary, a text or another format. */
export function detect(head: string): boolean {
  if (!startsAsJson(head)) {
    return false;
  }
  const values = valuesInHead(head);
  return (['system', 'gold'] as const).some((side) => samplesOf(values, side).some(isClear));
}

function isClear({ value, id, row, answer }: Sample): boolean {
  const { mentions, text, tokens } = answer;
  const fields = isObject(value) ? value : {};
  if (
    mentions.some(
      ({ spans, className, link, piece }) =>
        spans.length > 0 && (!row || (className ?? link ?? piece)),
    )
  ) {
    return true;
  }
  const isConcept =
    text === undefined && ['name', 'label', 'synonyms', 'aliases'].some((key) => key in fields);
  const isNamed = (answer.id ?? text ?? tokens ?? (row && id)) !== undefined && !isConcept;
  const isAnswer = replyIn(fields) !== undefined || ('custom_id' in fields && 'response' in fields);
  // doccano's "entities" come with "relations".
  const hasList = 'ents' in fields || (Array.isArray(fields.entities) && !('relations' in fields));
  return (mentions.length > 0 && (isNamed || isAnswer)) || (text !== undefined && hasList);
}

/** Annotation tools and Referent use some of the same keys, and their own readers know more. */
function isOtherExport(record: Fields): boolean {
  const hasItem = (keys: string[], test: (item: unknown) => boolean) =>
    keys.some((key) => listOf(record[key]).some(test));
  const hasKey = (key: string) => (item: unknown) => isObject(item) && key in item;
  const isProdigy =
    ['_task_hash', '_input_hash', 'accept'].some((key) => key in record) ||
    /^(accept|reject|ignore)$/.test(String(record.answer));
  const isElevant =
    'evaluation_span' in record ||
    'true_entity' in record ||
    'eval_types' in record ||
    hasItem(['labels', 'entity_mentions'], hasKey('span'));
  const isDoccanoSpan = (item: unknown) =>
    hasKey('start_offset')(item) ||
    (listOf(item).length === 3 && /^\d+$/.test(String(listOf(item)[0])));
  const isDoccano =
    ('text' in record || 'data' in record) &&
    hasItem(['label', 'labels', 'entities', 'annotations'], isDoccanoSpan) &&
    !holdersIn(record).some(sideOfKey);
  const isReferent =
    record.format === 'referent-document' || hasItem(['mentions'], hasKey('spans'));
  const isBigBio = 'passages' in record && hasItem(['entities'], hasKey('offsets'));
  const isMedCat = hasItem(['projects'], hasKey('documents'));
  const isPubAnnotation = 'denotations' in record;
  const isCas = '%FEATURE_STRUCTURES' in record || '%TYPES' in record;
  return [
    isProdigy,
    isElevant,
    isDoccano,
    isReferent,
    isBigBio,
    isMedCat,
    isPubAnnotation,
    isCas,
    '@context' in record,
  ].includes(true);
}

/** Whether a file in no known format has mentions with classes or links, which settings rarely have. */
export function isLikelyAnswer(head: string): boolean {
  const isTelling = (
    { quoted, className = '', link, metadata }: PendingMention,
    isRow: boolean,
  ) => {
    const hasId = linkedIds({ link }).some(mayBeId);
    return quoted ? hasId || isUsualClass(className) : hasId && !isRow && !className && !metadata;
  };
  return samplesOf(valuesInHead(head), 'system').some(({ answer, row }) =>
    answer.mentions.some((mention) => isTelling(mention, row !== undefined)),
  );
}

/**
 * For a file in no known format that has to hold annotations: whether it may be a model's output all
 * the same, such as a saved reply or a list of words, and if not, what it lacks.
 */
export function examine(name: string, head: string, side: Side): { fits: boolean; lack?: string } {
  const samples = samplesOf(valuesInHead(head, name), side);
  const answers = samples.map(({ answer }) => answer);
  const lack = answers.map(({ failure, faults }) => failure ?? faults.at(0)).find(Boolean);
  const isEmptyAnswer = ({ value }: Sample) => !isObject(value) || holdersIn(value).length > 0;
  const fits =
    answers.some(({ mentions }) => mentions.length > 0) ||
    (lack === undefined && samples.some(isEmptyAnswer));
  return { fits, lack };
}
