// Reads Referent JSON Lines leniently, as scripts write it: with nulls, unknown keys and omitted
// defaults. Sidecars do not use this, because they are written back and must lose nothing.
import * as v from 'valibot';
import { STATUSES } from '../model/mention';
import { editDistance } from '../text/distance';
import type { Input } from '../io/input';
import type { Checked } from '../io/json';
import { Offsets } from '../text/offsets';
import { isEmpty, isObject, omit, type Fields } from './common/fields';
import { idOfText, looksLikeId } from './common/toolExports';
import { layoutToStored, storedLayoutEntries } from './layout';
import { isLinkName } from './linkFields';
import { isShortCode } from './mentionTable/cells';
import { columnsHeaded, sideOfHeading } from './mentionTable/headings';
import { knownKeysOf, mentionJsonEntries } from './mentionJson';
import { findIdKey, findTextKeys, joinTitle, keysOfMentions, keysOfOneMention } from './textFields';

/** Unknown keys are kept in this namespace of the metadata. */
const NAMESPACE = 'json';
const MENTION_KEYS = [...Object.keys(mentionJsonEntries), 'text'];
const CANDIDATE_KEYS = ['id', 'probability', 'class', 'metadata'];

interface NormalizeOptions {
  /** Skips the mentions without validating them. */
  textsOnly: boolean;
  side: Input['side'];
  /** Called for each unknown key that is kept as metadata. */
  onUnknownKey: (key: string) => void;
}

/** Converts a record to the strict stored shape, or returns an error if that would need a guess. */
export function normalizeRecord(record: Fields, options: NormalizeOptions): Checked<Fields> {
  const texts = textFieldsOf(record);
  if (typeof texts === 'string') {
    return { fault: texts };
  }
  const fields = withoutNulls(omit(record, ...texts.keys, 'mentions'));
  const known = {
    ...Object.fromEntries(Object.entries(fields).filter(isOwnField(record))),
    ...texts.fields,
  };
  const unknown = omit(fields, ...Object.keys(known));
  if (options.textsOnly) {
    return { value: withPreserved(known, unknown, options) };
  }
  const fault = unreadMentionsFault(unknown, record.mentions, options.side);
  if (fault !== undefined) {
    return { fault };
  }
  if (!Array.isArray(record.mentions)) {
    return {
      value: withPreserved({ ...known, mentions: record.mentions ?? [] }, unknown, options),
    };
  }
  const mentions: unknown[] = [];
  for (const [index, written] of (record.mentions as unknown[]).entries()) {
    const mention = isObject(written) ? normalizeMention(written, options) : written;
    if (typeof mention === 'string' && isObject(written)) {
      return { fault: `mention ${index + 1}: ${mention}` };
    }
    mentions.push(...(mention === null ? [] : [mention]));
  }
  return { value: withPreserved({ ...known, mentions }, unknown, options) };
}

/**
 * Tests for Referent's own fields. If a record does not name this format, "version" may be the
 * user's key.
 */
function isOwnField(record: Fields): (entry: [string, unknown]) => boolean {
  const isOurs = typeof record.format === 'string' && record.format.startsWith('referent-');
  return ([key, value]) => {
    if (key === 'sections' || key === 'sentences') {
      return isOurs || v.is(storedLayoutEntries[key], value);
    }
    return key === 'metadata' ? isObject(value) : isOurs && (key === 'format' || key === 'version');
  };
}

/** Returns the id and the text with the keys that they came from, or an error message. */
function textFieldsOf(record: Fields): { fields: Fields; keys: string[] } | string {
  const keys = Object.keys(record);
  const isProse = (key: string) => typeof record[key] === 'string' && /\s/.test(record[key]);
  const found = 'text' in record ? { text: 'text' } : findTextKeys(keys, isProse);
  if (typeof found === 'string') {
    return found;
  }
  const hasMentions = Array.isArray(record.mentions);
  if (!found && !hasMentions) {
    const other =
      keys.find((key) => key !== 'id' && isProse(key)) ?? keys.find((key) => key !== 'id');
    return `"text" is missing${other === undefined ? '' : `, and "${other}" is not a known key`}`;
  }
  const idKey =
    record.id === undefined || record.id === null
      ? findIdKey(keys.filter((key) => key !== found?.text && record[key] !== null))
      : 'id';
  const title = found && 'title' in found ? record[found.title ?? ''] : undefined;
  const body = found && (record[found.text] ?? (hasMentions ? undefined : ''));
  const joined = typeof title === 'string' && typeof body === 'string' && joinTitle(title, body);
  const text = joined ? joined.text : body;
  const id = record[idKey ?? 'id'] ?? (typeof text === 'string' ? idOfText(text) : undefined);
  const layout = joined && layoutToStored(joined, new Offsets(joined.text ?? '', 'codePoints'));
  const used = [idKey, found?.text, joined && found && 'title' in found && found.title];
  return { fields: { id, text, ...layout }, keys: used.filter((key) => typeof key === 'string') };
}

function unreadMentionsFault(unknown: Fields, mentions: unknown, side: NormalizeOptions['side']) {
  const suspects = isEmpty(mentions)
    ? [...keysOfMentions(unknown), ...(mentions === undefined ? keysOfOneMention(unknown) : [])]
    : keysOfMentions(unknown);
  const [key] = suspects.filter((each) => {
    const whose = sideOfHeading(each);
    return Array.isArray(mentions) && whose !== undefined ? whose === side : isEmpty(mentions);
  });
  return key === undefined
    ? undefined
    : `"${key}" may hold annotations, but only those under "mentions" are read`;
}

/**
 * Converts a mention to the strict stored shape, or returns an error if that would need a guess.
 */
function normalizeMention(written: Fields, options: NormalizeOptions): Fields | string {
  const fields = withoutNulls(written);
  const unknown = omit(fields, ...knownKeysOf(fields, MENTION_KEYS));
  const known = omit(fields, ...Object.keys(unknown));
  const ids = [known.ids ?? []].flat().filter((id) => id !== null && id !== '');
  known.ids =
    ids.length > 0 ? ids.map((id) => (typeof id === 'number' ? String(id) : id)) : undefined;
  known.nil = known.nil === false ? undefined : known.nil;
  const hasLink = known.ids !== undefined || known.nil !== undefined;

  const linkKey = Object.keys(unknown).find((key) => {
    const isOwnSide = options.side !== undefined && sideOfHeading(key) === options.side;
    return (!hasLink || isOwnSide) && mayHoldLink(key, unknown[key]);
  });
  if (linkKey !== undefined) {
    return `"${linkKey}" may hold the link, but only "ids" and "nil" are read as one`;
  }
  const statusKey = Object.keys(unknown).find((key) => statusNamed(unknown[key]) !== undefined);
  if (known.status === undefined && statusKey !== undefined) {
    return `"${statusKey}" may hold the status, but only "status" is read as one`;
  }
  known.status =
    statusNamed(known.status) ?? known.status ?? (hasLink ? 'SELECTED' : 'TO_DISAMBIGUATE');
  if (known.confidence === undefined && typeof unknown.score === 'number') {
    known.confidence = unknown.score;
    delete unknown.score;
  }
  if (Array.isArray(known.meanings)) {
    known.meanings = known.meanings.map((each: unknown) => normalizeCandidate(each, options));
  }
  return withPreserved(known, unknown, options);
}

function normalizeCandidate(candidate: unknown, options: NormalizeOptions): unknown {
  if (!isObject(candidate)) {
    return candidate;
  }
  const { score, ...fields } = withoutNulls(candidate);
  const unknown = omit(fields, ...CANDIDATE_KEYS);
  const known = { probability: score ?? 1, ...omit(fields, ...Object.keys(unknown)) };
  const hasBoth = score !== undefined && fields.probability !== undefined;
  return withPreserved(known, hasBoth ? { ...unknown, score } : unknown, options);
}

function mayHoldLink(key: string, value: unknown): boolean {
  if (isEmpty(value) || value === false) {
    return false;
  }
  const name = key.slice(0, 20).toLowerCase();
  const isMisspelt = ['ids', 'nil'].some((each) => editDistance(name, each) <= 1) || name === 'isd';
  const isId = (item: unknown) =>
    typeof item === 'string' && (looksLikeId(item) || isShortCode(item));
  const isOwnId = /^(mention|span|annotation|doc|document|sentence)_?id$/.test(name);
  const isNamed = isLinkName(key) || columnsHeaded('id', [key]).length > 0;
  return !isOwnId && (isMisspelt || isNamed || [value].flat().some(isId));
}

function statusNamed(value: unknown) {
  return STATUSES.find((status) => typeof value === 'string' && status === value.toUpperCase());
}

function withoutNulls(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null));
}

/** Returns the known fields, with the unknown ones moved into their metadata. */
function withPreserved(known: Fields, unknown: Fields, { onUnknownKey }: NormalizeOptions): Fields {
  const keys = Object.keys(unknown);
  const { metadata = {} } = known;
  if (keys.length === 0 || !isObject(metadata)) {
    return known;
  }
  keys.forEach(onUnknownKey);
  const earlier = isObject(metadata[NAMESPACE]) ? metadata[NAMESPACE] : {};
  return { ...known, metadata: { ...metadata, [NAMESPACE]: { ...earlier, ...unknown } } };
}
