// Reads one item of a model's list of mentions, before the text is looked at.
import type { PendingMention } from '../../model/document';
import type { Link, Meaning } from '../../model/mention';
import type { Span } from '../../text/span';
import { looksLikeAttribute, splitFields, type SplitFields } from '../attributeFields';
import { NO_CLASS } from '../brat/extras';
import { firstName, isEmpty, isObject, listOf, omit, type Fields } from '../common/fields';
import { isIdLabel } from '../common/linkFields';
import { asMetadata } from '../common/toolExports';
import type { Side } from '../mentionTable/headings';
import {
  firstKey,
  isUsualClass,
  mentionLayout,
  plainKey,
  VAGUE_KEYS,
  type Layout,
  type MentionRole,
} from './keys';
import { candidatesIn, idsIn, isConcept, isRanking, linkIn } from './links';
import {
  isClearId,
  isFilled,
  isNumber,
  isString,
  isTag,
  isWhole,
  mayBeId,
  numberOf,
} from './values';

export interface ItemContext {
  side?: Side;
  /** The key that holds the mention's own number, which is no link. */
  ownIdKey?: string;
  /** Set in a list of a document's concepts, where a name is not a quote from the text. */
  listsConcepts?: boolean;
}

/** An object's values by role. It remembers which keys were read, so that the rest can be kept. */
class Item {
  readonly used: string[] = [];
  private readonly layout: Layout<MentionRole>;

  constructor(
    readonly fields: Fields,
    side?: Side,
  ) {
    this.layout = mentionLayout(fields, side);
  }

  take(role: MentionRole, test: (value: unknown, key: string) => boolean): unknown {
    return this.takeFrom(this.layout[role], test);
  }

  takeFrom(keys: string[], test: (value: unknown, key: string) => boolean): unknown {
    const key = firstKey(this.fields, keys, (value, each) => {
      return !this.used.includes(each) && test(value, each);
    });
    if (key !== undefined) {
      this.used.push(key);
    }
    return key === undefined ? undefined : this.fields[key];
  }

  takeVague(test: (value: string, key: string) => boolean): string | undefined {
    const keys = Object.keys(this.fields).filter((key) => VAGUE_KEYS.includes(plainKey(key)));
    return firstName(
      this.takeFrom(keys, (value, key) => isFilled(value) && test(value, plainKey(key))),
    );
  }
}

/** Returns the mention that an item states, or else what it lacks. Offsets stay as written. */
export function readItem(written: unknown, context: ItemContext = {}): PendingMention | string {
  if (isFilled(written) || typeof written === 'number') {
    return readBare(String(written).trim(), context);
  }
  const fields = Array.isArray(written) ? fieldsOfTuple(written, context) : written;
  if (!isObject(fields)) {
    return `expected an object with "start" and "end", or with the words under "text"`;
  }
  const { attributes, others } = splitModelFields(fields);
  const item = new Item(others, context.side);
  const inCharacters = spansOf(item);
  if (typeof inCharacters === 'string') {
    return inCharacters;
  }
  const inTokens = tokenSpansOf(item);
  const countsTokens = inCharacters.length === 0 && inTokens.length > 0;
  const spans = countsTokens ? inTokens : inCharacters;
  const { quoted, className, name, piece } = wordsAndClassOf(item, spans.length > 0, context);
  const linking = linkingOf(item, name, context);
  const isIdAsClass = !linking.link && className !== undefined && isIdLabel(className);
  const link = isIdAsClass ? linkIn(className) : linking.link;
  if (spans.length === 0 && quoted === undefined && !link) {
    return lackOf(fields);
  }
  const confidence =
    numberOf(item.take('score', isNumber)) ?? labelScoreOf(fields) ?? linking.score;
  return {
    spans,
    quoted,
    className: isIdAsClass || className === NO_CLASS ? undefined : className,
    ...(attributes && { attributes }),
    status: link ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link,
    meanings: linking.meanings,
    provenance: confidence === undefined ? undefined : { confidence },
    ...(piece && { piece }),
    ...(countsTokens && { countsTokens }),
    ...(spans.length === 0 && hintsOf(item)),
    metadata: piece ? undefined : asMetadata('json', omit(others, ...item.used)),
  };
}

/** Takes out the attributes: the keys that are marked as such, and choices under "attributes". */
function splitModelFields(fields: Fields): SplitFields {
  if (!Object.keys(fields).some((key) => key.startsWith('attribute'))) {
    return { others: fields };
  }
  const marked = splitFields(fields, () => undefined);
  const listed = splitFields(isObject(fields.attributes) ? fields.attributes : {}, (name, held) => {
    const value = typeof held === 'boolean' ? String(held) : firstName(held);
    return value !== undefined && looksLikeAttribute(name, value) ? value : undefined;
  });
  if (!listed.attributes) {
    return marked;
  }
  const others = { ...marked.others, attributes: listed.others };
  return { attributes: { ...listed.attributes, ...marked.attributes }, others };
}

function lackOf(fields: Fields): string {
  const keys = Object.keys(fields)
    .slice(0, 6)
    .map((key) => `"${key}"`);
  const found = keys.length > 0 ? `; it has ${keys.join(', ')}` : '';
  return `it has neither "start" and "end", nor its words under "text" or "mention"${found}`;
}

function readBare(written: string, { listsConcepts }: ItemContext): PendingMention {
  if (listsConcepts || isClearId(written)) {
    return { spans: [], status: 'SELECTED', link: linkIn(written), meanings: [] };
  }
  const mention: PendingMention = {
    spans: [],
    quoted: written,
    status: 'TO_DISAMBIGUATE',
    meanings: [],
  };
  return mayBeId(written) ? { ...mention, mayBeId: true } : mention;
}

/**
 * Names the parts of a tuple, such as `[0, 4, "Disease"]`, `["gout", "Disease", 0, 4]` or
 * `["gout", "D1", 0.9]`. The first two whole numbers are its offsets.
 */
function fieldsOfTuple(written: unknown[], { listsConcepts }: ItemContext): Fields {
  const tuple = written.flat();
  const at = tuple.findIndex((each, index) => isWhole(each) && isWhole(tuple[index + 1]));
  const [start, end] = at < 0 ? [] : tuple.splice(at, 2);
  const score = tuple.find((each) => typeof each === 'number');
  const strings = tuple.filter(isFilled);
  if (at < 0 && (listsConcepts || isClearId(strings[0] ?? ''))) {
    return { kb_id: strings[0], score };
  }
  const hasWords =
    at < 0 ||
    (strings.length > 0 && at > 0 && (strings.length > 1 || fitsLength(strings[0], start, end)));
  const wordsAt = hasWords
    ? 0
    : strings.findIndex(
        (each) =>
          strings.length > 1 &&
          fitsLength(each, start, end) &&
          !isUsualClass(each) &&
          !mayBeId(each),
      );
  const [text] = wordsAt < 0 ? [] : strings.splice(wordsAt, 1);
  const idAt = strings.length > 1 ? strings.findIndex(mayBeId) : strings.findIndex(isClearId);
  const [id] =
    idAt >= 0 || strings.length > 1 || mayBeId(strings[0] ?? '') ? strings.splice(idAt, 1) : [];
  return { start, end, text, label: strings[0], kb_id: id, score };
}

function fitsLength(words: string, start: unknown, end: unknown): boolean {
  return Array.from(words).length === Number(end) - Number(start);
}

/** Offsets that cover nothing count as none if there are words: `str.find` gives -1. */
function spansOf(item: Item): Span[] | string {
  const range = item.take('range', (value) => rangesIn(value).length > 0);
  const spans = range === undefined ? spanOfEdges(item) : rangesIn(range);
  if (typeof spans !== 'string' && spans.every(({ start, end }) => start >= 0 && start < end)) {
    return spans;
  }
  if (wordsIn(new Item(item.fields)) !== undefined) {
    return [];
  }
  return typeof spans === 'string'
    ? spans
    : `the span from ${spans[0].start} to ${spans[0].end} covers nothing`;
}

function tokenSpansOf(item: Item): Span[] {
  const start = numberOf(item.take('startToken', isWhole)) ?? -1;
  const end = numberOf(item.take('endToken', isWhole)) ?? -1;
  return start >= 0 && start < end ? [{ start, end }] : [];
}

function spanOfEdges(item: Item): Span[] | string {
  const start = numberOf(item.take('start', isWhole));
  const givenEnd = numberOf(item.take('end', isWhole));
  if (start === undefined) {
    return givenEnd === undefined ? [] : 'it has an end, but no whole number under "start"';
  }
  const words = wordsIn(new Item(item.fields));
  const length = givenEnd === undefined ? numberOf(item.take('length', isWhole)) : undefined;
  const end = givenEnd ?? start + (length ?? Array.from(words ?? '').length);
  const hasEnd = (givenEnd ?? length ?? words) !== undefined;
  return hasEnd ? [{ start, end }] : 'it has a start, but no whole number under "end"';
}

/** Reads `[0, 4]`, `[[0, 4], [9, 12]]` or `{"begin": 0, "end": 4}`. */
function rangesIn(value: unknown): Span[] {
  if (isObject(value)) {
    const spans = spanOfEdges(new Item(value));
    return typeof spans === 'string' ? [] : spans;
  }
  const list = listOf(value);
  return list.length === 2 && list.every(isWhole)
    ? [{ start: Number(list[0]), end: Number(list[1]) }]
    : list.flatMap((part) => (typeof part === 'object' ? rangesIn(part) : []));
}

function wordsIn(item: Item): string | undefined {
  return firstName(item.take('words', isFilled));
}

/**
 * Sorts out the vague keys. "entity" is the tag in Hugging Face's word pieces and the class in
 * Rasa, and language models use it for the words or for the concept.
 */
function wordsAndClassOf(item: Item, hasOffsets: boolean, { listsConcepts }: ItemContext) {
  const { fields } = item;
  let quoted = wordsIn(item) ?? item.takeVague((_, key) => key === 'value');
  let className = classIn(item.take('class', (value) => classIn(value) !== undefined));
  const isTagged = 'word' in fields || 'value' in fields;
  className ??= item.takeVague((value, key) => {
    const isClass = isTagged || isTag(value) || isUsualClass(value);
    const isAlone = hasOffsets && quoted === undefined && /^[A-Z_]{3,}$/.test(value);
    return key === 'entity' && (quoted !== undefined || hasOffsets) && (isClass || isAlone);
  });
  if (quoted === undefined && !listsConcepts) {
    const fits = (value: string) => !hasOffsets || hasLengthOf(value, fields);
    quoted = item.takeVague((value) => !isClearId(value) && fits(value));
  }
  const ownClass = quoted === undefined && !hasOffsets ? classKeyOf(item) : undefined;
  if (ownClass !== undefined) {
    quoted = firstName(item.takeFrom([ownClass], isFilled));
    className ??= ownClass;
  }
  const name = item.takeVague((_, key) => key !== 'value');
  const isPiece = isTag(className) || ('entity' in fields && 'word' in fields && 'index' in fields);
  const index = numberOf(fields.index);
  return isPiece && className !== undefined && !('entity_group' in fields)
    ? { quoted, name, piece: { tag: className, index } }
    : { quoted, className, name };
}

/** The words may be under the name of their class, as in `{"disease": "gout", "mesh_id": "D1"}`. */
function classKeyOf({ fields, used }: Item): string | undefined {
  const keys = mentionLayout(fields).id.length > 0 ? Object.keys(fields) : [];
  return firstKey(fields, keys, (value, key) => {
    const isOfDocument = /^(date|time|language|other)$/i.test(key);
    return (
      isUsualClass(key) &&
      !isOfDocument &&
      !used.includes(key) &&
      isFilled(value) &&
      !mayBeId(value)
    );
  });
}

/** Beside offsets, a name of another length is the concept's name and no quote. */
function hasLengthOf(words: string, fields: Fields): boolean {
  const spans = spanOfEdges(new Item(fields));
  const [span] = typeof spans === 'string' ? [] : spans;
  return !span || fitsLength(words, span.start, span.end);
}

/** Flair gives a list of labels, each with its value and its confidence. */
function classIn(value: unknown): string | undefined {
  const [first] = [value].flat();
  return isObject(first) ? firstName(first.value, first.label, first.name) : firstName(first);
}

function labelScoreOf({ labels }: Fields): number | undefined {
  const [first] = listOf(labels);
  return isObject(first) ? numberOf(first.confidence ?? first.score) : undefined;
}

/** Without a link of its own, a mention is linked to its best candidate. */
function linkingOf(item: Item, name: string | undefined, { ownIdKey }: ItemContext) {
  const ranked =
    item.take('candidates', (value) => typeof value === 'object' && !isEmpty(value)) ??
    item.take('id', isRanking);
  const scores = ranked && item.take('candidateScores', Array.isArray);
  const candidates = candidatesIn(ranked, scores);
  const given =
    item.take('id', (value, key) => key !== ownIdKey && idsIn(value).length > 0) ??
    item.take('name', (value) => idsIn(value).length > 0) ??
    item.takeFrom(['entity'], isObject) ??
    idAmongAttributes(item.fields) ??
    name;
  const link: Link | undefined = linkIn(
    given ?? (saysNoLink(item.fields) ? [] : candidates[0]?.id),
  );
  const meanings: Meaning[] = candidates.filter(isConcept);
  const hasScores = isRanking(ranked) || isObject(ranked) || scores !== undefined;
  const chosen = meanings.find(({ id }) => link?.kind === 'concepts' && link.ids.includes(id));
  return { link, meanings, score: hasScores ? chosen?.probability : undefined };
}

function idAmongAttributes({ attributes }: Fields): unknown {
  return isObject(attributes)
    ? new Item(attributes).take('id', (value) => idsIn(value).length > 0)
    : undefined;
}

/** A linker that has a key for its link and leaves it empty has turned its candidates down. */
function saysNoLink(fields: Fields): boolean {
  return mentionLayout(fields).id.some((key) => fields[key] === null || fields[key] === '');
}

function hintsOf(item: Item): Pick<PendingMention, 'context' | 'occurrence'> {
  const context = item.take('context', isString) ?? item.takeFrom(['text'], isString);
  return { context: firstName(context), occurrence: numberOf(item.take('occurrence', isWhole)) };
}
