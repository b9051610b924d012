// Reads what a model said about one text, whichever way it is wrapped.
import type { PendingMention } from '../../model/document';
import { firstName, isEmpty, isObject, listOf, omit, type Fields } from '../common/fields';
import type { Side } from '../mentionTable/headings';
import { findTextKeys, joinTitle, keysOfMentions, keysOfOneMention } from '../textFields';
import { readItem, type ItemContext } from './item';
import {
  firstKey,
  inSingular,
  isUsualClass,
  mentionLayout,
  plainKey,
  recordLayout,
  sideOfKey,
} from './keys';
import { OwnIds } from './links';
import { errorIn, fencesIn, holdsJson, jsonInReply, replyIn } from './reply';
import { isClearId, isListOf, isString, isTag, isWhole, mayBeId } from './values';
import {
  isNumberedTag,
  isTextWithAnswer,
  isClassKey,
  holdersIn,
  hasOffsets,
  isRecord,
  isMention,
} from './shapes';

/** What a model said about one text. */
export interface Answer {
  id?: string;
  text?: string;
  tokens?: string[];
  /** Their offsets are as written. */
  mentions: PendingMention[];
  /** What is wrong with the items that were left out. */
  faults: string[];
  /** Why the answer as a whole cannot be read. */
  failure?: string;
  /** What was chosen, where the record could be read in two ways. */
  notices: string[];
  /** The keys that were not read. */
  rest: Fields;
}

/** More layers than this are no wrapping, and could be a reply that quotes itself. */
const MAX_DEPTH = 8;

export class AnswerReader {
  private readonly ownIds = new OwnIds();

  constructor(private readonly side?: Side) {}

  read(value: unknown): Answer {
    const answer: Answer = { mentions: [], faults: [], notices: [], rest: {} };
    this.unwrap(value, answer, {}, 0);
    return answer;
  }

  private unwrap(value: unknown, answer: Answer, context: ItemContext, depth: number): void {
    if (depth > MAX_DEPTH) {
      answer.failure = 'the answer is wrapped in too many layers';
    } else if (isString(value)) {
      this.readReply(value, answer, context, depth);
    } else if (isTextWithAnswer(value)) {
      answer.text ??= value[0];
      this.unwrap(value[1], answer, context, depth + 1);
    } else if (Array.isArray(value)) {
      const [only] = value as unknown[];
      const isWrapper = value.length === 1 && isObject(only) && !isMention(only) && isRecord(only);
      if (isWrapper) {
        this.unwrap(only, answer, context, depth + 1);
      } else {
        this.readList(value, answer, context);
      }
    } else if (isObject(value)) {
      this.readObject(value, answer, context, depth);
    } else {
      answer.failure =
        value === null ? 'the answer is null' : 'the answer is no list and no object';
    }
  }

  private readReply(reply: string, answer: Answer, context: ItemContext, depth: number): void {
    const parts = reply.trim().split(/[\s,;]+/);
    if (!holdsJson(reply) && (parts.every(isClearId) || context.listsConcepts)) {
      this.readList(parts.every(isClearId) ? parts : [reply], answer, context);
      return;
    }
    const parsed = jsonInReply(reply);
    if (parsed.fault !== undefined) {
      answer.failure = parsed.fault;
      return;
    }
    if (fencesIn(reply).length > 1) {
      answer.notices.push('of several code fences in an answer, only the last is read');
    }
    this.unwrap(parsed.value, answer, context, depth + 1);
  }

  private readObject(fields: Fields, answer: Answer, context: ItemContext, depth: number): void {
    if (isMention(fields) && (depth > 0 || hasOffsets(fields))) {
      this.readList([fields], answer, context);
      return;
    }
    const reply = replyIn(fields);
    const keys = reply === undefined ? this.chooseKeys(fields, answer) : [];
    // The ids and texts inside an answer are the model's or its server's.
    const described =
      depth === 0 || answer.text === undefined ? describe(fields, keys, answer, depth) : [];
    const rest = omit(fields, ...described, ...holdersIn(fields), 'sents');
    if (depth === 0 && reply === undefined) {
      answer.rest = rest;
    }
    const error = errorIn(fields);
    if (
      error !== undefined &&
      reply === undefined &&
      !keys.some((key) => Array.isArray(fields[key]))
    ) {
      answer.failure = `the request failed: ${error}`;
    } else if (reply !== undefined) {
      this.unwrap(reply, answer, context, depth + 1);
    } else if (keys.length > 0) {
      keys.forEach((key) => this.readHolder(fields, key, answer, depth));
      answer.mentions = keys.length > 1 ? withoutRepeats(answer.mentions) : answer.mentions;
    } else if (answer.failure === undefined) {
      this.readWithoutHolder(depth === 0 ? rest : fields, answer, depth);
    }
  }

  private readHolder(fields: Fields, key: string, answer: Answer, depth: number): void {
    const layout = recordLayout(fields);
    const value = fields[key];
    const listsConcepts = layout.ids.includes(key) && !layout.mentions.includes(key);
    if (isListOf(value, isNumberedTag) && layout.tokens.length > 0) {
      answer.failure = `"${key}" has numbers for tags; write their names, such as B-PER`;
    } else if (isObject(value) && layout.mentions.includes(key) && !isMention(value)) {
      this.readGroups(value, answer);
    } else if (/ner$/.test(plainKey(key)) && answer.tokens && answer.text === undefined) {
      this.readList(listOf(value).flatMap(occurrencesOf).map(withExclusiveEnd), answer, {});
    } else if (value !== null || layout.answer.includes(key)) {
      this.unwrap(value, answer, { listsConcepts }, depth + 1);
    }
  }

  /** Chooses among the keys with annotations: those of the side that is read, or else of none. */
  private chooseKeys(fields: Fields, answer: Answer): string[] {
    const all = holdersIn(fields);
    const [own, neutral] = [this.side, undefined].map((side) =>
      all.filter((key) => sideOfKey(key) === side),
    );
    const isOneSided = all.every((key) => sideOfKey(key) === sideOfKey(all[0]));
    if (!this.side && !isOneSided) {
      const other = all.find((key) => sideOfKey(key) !== sideOfKey(all[0]));
      answer.failure = `"${all[0]}" and "${other}" could each hold the mentions; remove the one that is not to be read`;
      return [];
    }
    const isGoldOnly =
      this.side === 'system' && all.length > 0 && own.length + neutral.length === 0;
    if (isGoldOnly) {
      answer.failure = `"${all[0]}" holds the gold, and no key holds a system's mentions`;
      return [];
    }
    const keys = [own, neutral, all].find(({ length }) => length > 0) ?? [];
    // spaCy keeps entities and span groups side by side.
    const isSpacy = keys.includes('ents') && keys.includes('spans');
    const chosen = isSpacy ? ['ents', 'spans'] : keys.slice(0, 1);
    const filled = (key: string) => !isEmpty(fields[key]);
    const unread = all.find((key) => !chosen.includes(key) && filled(key));
    if (unread !== undefined) {
      answer.notices.push(`"${chosen[0]}" is read, and "${unread}" is not`);
    } else if (isSpacy && chosen.every(filled) && !groupsHoldEntities(fields)) {
      answer.notices.push('both "ents" and "spans" are read');
    }
    return chosen;
  }

  /** A record may list its mentions by class, or leave the key out if there are none, as spaCy does. */
  private readWithoutHolder(fields: Fields, answer: Answer, depth: number): void {
    const groups = Object.entries(fields).filter(([key, value]) => {
      return Array.isArray(value) && (depth > 0 || isClassKey(key));
    });
    const mapsWords =
      depth > 0 &&
      Object.values(fields).every(
        (value) => value === null || (isString(value) && (mayBeId(value) || isUsualClass(value))),
      );
    const [suspect] = [...keysOfMentions(fields), ...keysOfOneMention(fields)];
    if (groups.length > 0 || mapsWords) {
      this.readGroups(mapsWords ? fields : Object.fromEntries(groups), answer);
      answer.rest = omit(answer.rest, ...groups.map(([key]) => key));
    } else if (suspect !== undefined) {
      answer.failure = `"${suspect}" may hold mentions, but is not a known key; call it "entities"`;
    } else if (depth > 0 || answer.text === undefined) {
      const keys = Object.keys(fields)
        .slice(0, 6)
        .map((key) => `"${key}"`);
      const found = keys.length > 0 ? `; it has ${keys.join(', ')}` : '';
      answer.failure = `it lacks a list of mentions under a key such as "entities"${found}`;
    }
  }

  /** Reads lists by span group or class, mentions by number, or the ids or classes of words. */
  private readGroups(groups: Fields, answer: Answer): void {
    for (const [name, held] of Object.entries(groups)) {
      const before = answer.mentions.length;
      if (isObject(held)) {
        this.readList([isMention(held) ? held : { ...held, text: name }], answer, {});
      } else if (!Array.isArray(held)) {
        const key = isString(held) && !mayBeId(held) && isClassKey(held) ? 'label' : 'kb_id';
        this.readList([{ text: name, [key]: held }], answer, {});
      } else if (!/^coref/.test(name)) {
        this.readList(held, answer, {});
        const isClass =
          name !== 'sc' && held.every((item) => !isObject(item) || !('label' in item));
        for (const mention of isClass ? answer.mentions.slice(before) : []) {
          mention.className ??= inSingular(name);
        }
      }
    }
  }

  private readList(list: unknown[], answer: Answer, context: ItemContext): void {
    const items = list.flatMap(occurrencesOf);
    if (isListOf(items, isTag)) {
      for (const [index, tag] of items.entries()) {
        answer.mentions.push({
          spans: [],
          status: 'TO_DISAMBIGUATE',
          meanings: [],
          piece: { tag, index },
        });
      }
      return;
    }
    for (const [index, item] of items.entries()) {
      const ownIdKey = isObject(item) ? this.ownIds.keyIn(item, items[index + 1]) : undefined;
      const mention =
        item === null ? undefined : readItem(item, { ...context, ownIdKey, side: this.side });
      const label =
        typeof mention === 'object' ? (mention.piece?.tag ?? mention.className) : undefined;
      if (/^LABEL_\d+$/.test(label ?? '')) {
        answer.failure = `"${label}" does not say which tag it is; give the model an "id2label"`;
      } else if (typeof mention === 'string') {
        answer.faults.push(`mention ${index + 1}: ${mention}`);
      } else if (mention && mention.className !== 'O') {
        answer.mentions.push(mention);
      }
    }
  }
}

/** Whether spaCy's span groups repeat its entities, so that reading both is no choice. */
function groupsHoldEntities({ ents, spans }: Fields): boolean {
  const grouped = Object.values(isObject(spans) ? spans : {}).flat();
  const written = new Set(grouped.map((span) => JSON.stringify(span)));
  return listOf(ents).every((entity) => written.has(JSON.stringify(entity)));
}

/** Under "ner", GLiNER's and DyGIE's data give a mention's first and last token. */
function withExclusiveEnd(item: unknown): unknown {
  const [first, last, ...rest] = listOf(item);
  return isWhole(first) && isWhole(last) ? [first, Number(last) + 1, ...rest] : item;
}

/** Flattens lists within a list, and an entity that lists its own mentions. */
function occurrencesOf(item: unknown): unknown[] {
  if (Array.isArray(item)) {
    const isInner =
      item.every((each) => typeof each === 'object' && each !== null) || isListOf(item, isTag);
    return isInner ? item.flatMap(occurrencesOf) : [item];
  }
  if (!isObject(item)) {
    return [item];
  }
  const key = firstKey(item, mentionLayout(item).occurrences, (value) => listOf(value).length > 0);
  return key === undefined
    ? [item]
    : listOf(item[key]).map((place) => {
        const own = isObject(place) ? place : isString(place) ? { text: place } : { span: place };
        // Google's API nests a mention's words and offset under "text", and has a "type" for it too.
        return { ...omit(item, key), ...(isObject(own.text) ? own.text : own) };
      });
}

/** Takes a record's id, text and tokens, and returns the keys that they were under. */
function describe(fields: Fields, holders: string[], answer: Answer, depth: number): string[] {
  const layout = recordLayout(fields);
  const keys = Object.keys(fields).filter((key) => isString(fields[key]) && !holders.includes(key));
  const isProse = (key: string) => /\s/.test(String(fields[key]));
  const found = findTextKeys(keys, isProse);
  const named = typeof found === 'object' ? found : undefined;
  const textKey = named?.text ?? layout.text.find((key) => keys.includes(key));
  const tokensKey =
    firstKey(fields, layout.tokens, Array.isArray) ??
    firstKey(fields, ['sentences'], (value) => isListOf(listOf(value)[0], isString));
  if (depth > 0) {
    const isDocument = holders.length > 0 && tokensKey !== undefined;
    answer.text ??= isDocument && textKey ? String(fields[textKey]) : undefined;
    return [];
  }
  const idKey = firstKey(fields, layout.id, (value, key) => {
    return (
      key !== textKey &&
      firstName(value) !== undefined &&
      !isRequestId(value) &&
      !(key !== 'id' && /\s.*\s/.test(String(value)) && !/\.\w+$/.test(String(value)))
    );
  });
  answer.id = idKey && firstName(fields[idKey]);
  const text = textKey && String(fields[textKey]);
  answer.text =
    named?.title && text !== undefined ? joinTitle(String(fields[named.title]), text).text : text;
  const tokens = listOf(fields[tokensKey ?? '']).flat();
  answer.tokens = isListOf(tokens, isString) ? tokens : undefined;
  return [idKey, textKey, named?.title, tokensKey].filter(isString);
}

/** Whether an id is one that an API gave to a request. */
function isRequestId(id: unknown): boolean {
  return isString(id) && /^(batch_req_|chatcmpl-|cmpl-|msg_|resp_|vllm-)/.test(id);
}

/** Keeps one of the mentions that have the same span and class, and prefers one with a link. */
function withoutRepeats(mentions: PendingMention[]): PendingMention[] {
  const keyOf = ({ spans, className }: PendingMention) => JSON.stringify([spans, className]);
  const linked = new Set(mentions.filter(({ link }) => link).map(keyOf));
  const seen = new Set<string>();
  return mentions.filter((mention) => {
    const key = keyOf(mention) + JSON.stringify(mention.link);
    const isNew = !seen.has(key) && (mention.link !== undefined || !linked.has(keyOf(mention)));
    seen.add(key);
    return isNew;
  });
}
