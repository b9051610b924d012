// Tells what a value in a model's output is: a record about a text, a mention or a list of them.
import { firstName, isObject, listOf, type Fields } from '../common/fields';
import { readItem } from './item';
import { isUsualClass, mentionLayout, plainKey, recordLayout, sideOfKey } from './keys';
import { errorIn, holdsJson, replyIn } from './reply';
import { isClearId, isFilled, isListOf, isString, isTag, isWhole, mayBeId } from './values';

export function isNumberedTag(value: unknown): value is number {
  return typeof value === 'number';
}

/** spaCy's training data has pairs of a text and its annotations. */
export function isTextWithAnswer(value: unknown): value is [string, unknown] {
  const [text, answer, more] = listOf(value);
  const isAnswer =
    isObject(answer) || (Array.isArray(answer) && answer.every((item) => typeof item === 'object'));
  return isString(text) && isAnswer && more === undefined;
}

export function isClassKey(key: string): boolean {
  return isUsualClass(key) || /^[A-Z_]{3,}$/.test(key);
}

/** The keys of a record that hold annotations, best first. */
export function holdersIn(fields: Fields): string[] {
  const { tags, mentions, ids, answer, tokens } = recordLayout(fields);
  const isHeld = (key: string) =>
    typeof fields[key] === 'object' || (isString(fields[key]) && holdsJson(fields[key]));
  const isAnswer = (key: string) =>
    sideOfKey(key) || /^(answer|result)$/.test(key)
      ? isHeld(key) || isString(fields[key])
      : isHeld(key) && fields[key] !== null;
  const hasTags = (key: string) =>
    isListOf(fields[key], isTag) ||
    (tokens.length > 0 && isListOf(fields[key], isNumberedTag)) ||
    listOf(fields[key]).some((item) =>
      isObject(item) ? hasOffsets(item) : isWhole(listOf(item)[1]),
    );
  const { start, range, words } = mentionLayout(fields);
  const isPlain = [...start, ...range, ...words].every((key) => /^(text|content)$/.test(key));
  const hasIds = (key: string) =>
    isPlain &&
    Array.isArray(fields[key]) &&
    fields[key].every((id) => isString(id) && isClearId(id));
  const found = [
    ...mentions.filter(isHeld),
    ...tags.filter((key) => hasTags(key) || hasIds(key)),
    ...answer.filter(isAnswer),
    ...ids.filter((key) => Array.isArray(fields[key])),
  ];
  // A script may save a reply as the record's "text" or "content".
  const isReply = (key: string) => isString(fields[key]) && holdsJson(fields[key]);
  return found.length > 0 ? [...new Set(found)] : ['text', 'content'].filter(isReply);
}

export function hasOffsets(fields: Fields): boolean {
  const mention = readItem(fields);
  return typeof mention === 'object' && mention.spans.length > 0;
}

/** Whether an object is about a whole text. */
export function isRecord(fields: Fields): boolean {
  return (
    holdersIn(fields).length > 0 || replyIn(fields) !== undefined || errorIn(fields) !== undefined
  );
}

/** Whether an object is one mention. With only a "text", it is a document without mentions. */
export function isMention(fields: Fields): boolean {
  const { candidates, occurrences, words } = mentionLayout(fields);
  const isAboutWords = words.some(
    (key) => !/^(text|content)$/.test(plainKey(key)) && isFilled(fields[key]),
  );
  const mention = readItem(fields);
  if (typeof mention === 'string' || replyIn(fields) !== undefined) {
    return false;
  }
  const isLocated = mention.spans.length > 0 || isAboutWords;
  const mayHold = [...candidates, ...(words.length === 0 && mention.quoted ? occurrences : [])];
  const mayHaveCandidates = isLocated || (words.length === 0 && mention.quoted !== undefined);
  if (holdersIn(fields).some((key) => !mayHaveCandidates || !mayHold.includes(key))) {
    return false;
  }
  const hasOtherLink =
    mention.link !== undefined &&
    mentionLayout(fields).id.some((key) => !/^(id|url|link)$/i.test(key));
  const isDescribed =
    mention.className !== undefined || mention.piece !== undefined || hasOtherLink;
  const isNamed =
    mention.quoted !== undefined &&
    (words.length === 0 || (mayBeId(firstName(fields.id) ?? '') && isShort(mention.quoted)));
  return (
    isLocated ||
    (isDescribed && (mention.quoted === undefined || isShort(mention.quoted))) ||
    isNamed
  );
}

function isShort(words: string): boolean {
  return words.length <= 80 && !/\s\S+[.!?]$/.test(words);
}
