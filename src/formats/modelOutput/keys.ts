// The names under which models and scripts write the parts of their output. To read another tool's
// JSON, add its names here. They are compared in lower case, without punctuation.
import { memoize } from '../../util/collections';
import type { Fields } from '../common/fields';
import { isLinkName } from '../linkFields';
import { columnsHeaded, sideOfHeading, type Role, type Side } from '../mentionTable/headings';

/** The keys of one mention, best first. The headings of a table of mentions are understood too. */
const MENTION_KEYS = {
  start: 'startchar charstart charstartindex start',
  end: 'endchar charend charendindex end',
  length: '',
  range: 'span offsets charspan charinterval position location',
  startToken: 'starttoken',
  endToken: 'endtoken',
  words:
    'mention surfaceform surface spot ngram sourcevalue extractiontext matchedtext ' +
    'text word span token content',
  class: 'entitygroup label type entitytype extractionclass labels types',
  id: 'kbid',
  /** A concept's name, in place of its id. */
  name:
    'canonicalname canonical conceptname preferredname prettyname normalizedname normalized ' +
    'normalizedform normalizedtext standardname entitytitle title',
  score: 'score confidence confidencescore probability prob similarity similarityscore acc rho',
  candidates:
    'candidates kbents kbcandidates candidateids candidateentities meanings topk topkentities ' +
    'alternatives umlsents linkedentities links concepts predictions ranking',
  candidateScores: 'candidatescores scores',
  context: 'context sentence evidence snippet',
  occurrence: 'occurrence',
  /** The places of one entity, which share its class and link. */
  occurrences: 'mentions matches occurrences',
};

/** The keys of one document's record, best first. */
const RECORD_KEYS = {
  id: 'docid documentid pmid id customid uid key dockey',
  text: 'text input inputs inputtext originaltext sourcetext',
  tokens: 'tokens tokenizedtext words',
  tags: 'nertags tags labels ner bio biotags iob iobtags',
  mentions:
    'entities ents spans mentions namedentities entitymentions annotations extractions ' +
    'extractedentities linkedentities resources ner terms matches',
  /** Concepts of the whole document, unless the items say where they are. */
  ids: 'ids concepts codes cuis qids conceptids entityids kbids identifiers',
  /** Whatever the model returned, which may be any of the above, or a reply that contains it. */
  answer:
    'predictions prediction response output outputs answer completion reply generatedtext ' +
    'generation outputtext result results data items docs documents records',
};

/** Usual classes. They tell a class from a name or a document's id, where a key could be either. */
const CLASS_NAMES = new RegExp(
  `^(${[
    'per|person|people|org|organi[sz]ation|compan(y|ie)|loc|location|place|gpe|cit(y|ie)|countr(y|ie)',
    'misc|miscellaneous|date|time|event|product|fac|norp|money|workofart|language|other',
    'disease|disorder|condition|symptom|phenotype|diagnos[ie]|chemical|drug|medication|treatment',
    'procedure|gene|protein|specie|organism|variant|mutation|cell(line|type)?|anatomy',
  ].join('|')})s?$`,
);

export type MentionRole = keyof typeof MENTION_KEYS;
export type RecordRole = keyof typeof RECORD_KEYS;

const MENTION_HEADINGS: Partial<Record<MentionRole, Role>> = {
  start: 'start',
  end: 'end',
  length: 'length',
  range: 'range',
  words: 'words',
  class: 'class',
  id: 'id',
  score: 'score',
};

/** Keys that mean one thing in one tool and another in the next. Their values decide. */
export const VAGUE_KEYS = ['entity', 'name', 'value', 'term', 'entityname'];

const SIDE_MARKS = {
  gold: /^(gold|true|truth|groundtruth|expected|reference|ref|target|ytrue)s?|(gold|true)$/,
  system: /^(predicted|predictions?|preds?|ypred|model|llm|system|raw|gpt\d*)|(predicted|preds?)$/,
};

export const plainKey = memoize((key: string) => key.toLowerCase().replace(/[^a-z\d]/g, ''));

export function isUsualClass(name: string): boolean {
  return CLASS_NAMES.test(plainKey(name));
}

/** A list under "diseases" has mentions of the class "disease". */
export function inSingular(key: string): string {
  const isPlural = isUsualClass(key) && !/(species|diagnos[ie]s)$/i.test(key);
  return isPlural ? key.replace(/ies$/, 'y').replace(/s$/i, '') : key;
}

/** For each role, the keys of an object that may have it, best first. */
export type Layout<Name extends string> = Record<Name, string[]>;

function layoutOf<Name extends string>(
  table: Record<Name, string>,
  keysFor: (names: string[], role: Name) => string[],
): Layout<Name> {
  const roles = Object.keys(table) as Name[];
  const entries = roles.map((role) => [role, [...new Set(keysFor(table[role].split(' '), role))]]);
  return Object.fromEntries(entries) as Layout<Name>;
}

/** A file's objects mostly have the same keys, so each set of keys is looked at once. */
function cached<Value>(compute: (keys: string[], side?: Side) => Value) {
  const bySignature = memoize(
    (signature: string) => {
      const [side, ...keys] = signature.split('\0');
      return compute(keys, side === 'gold' || side === 'system' ? side : undefined);
    },
    { capacity: 1000 },
  );
  return (fields: Fields, side?: Side) =>
    bySignature([side ?? '', ...Object.keys(fields)].join('\0'));
}

/** The keys of the side that is read come first, and those of the other side are left out. */
export const mentionLayout = cached((all, side) => {
  const isOfOtherSide = (key: string) =>
    side !== undefined && (sideOfHeading(key) ?? side) !== side;
  const keys = all.filter((key) => !VAGUE_KEYS.includes(plainKey(key)) && !isOfOtherSide(key));
  return layoutOf(MENTION_KEYS, (names, role) => {
    const heading = MENTION_HEADINGS[role];
    const headed = heading ? columnsHeaded(heading, keys, side) : [];
    return [
      ...headed.filter((each) => side && each.side === side).map(({ column }) => keys[column]),
      ...names.flatMap((name) => keys.filter((key) => name && plainKey(key) === name)),
      ...headed.map(({ column }) => keys[column]),
      ...(role === 'id' ? keys.filter((key) => isLinkName(key) && !isPlacingKey(key)) : []),
    ];
  });
});

function isPlacingKey(key: string): boolean {
  return (
    columnsHeaded('document', [key]).length > 0 ||
    /^(custom|request|run|ent)id$/.test(plainKey(key))
  );
}

/** Whose annotations a record's key holds, if it says so. */
export function sideOfKey(key: string): Side | undefined {
  const plain = plainKey(key);
  if (SIDE_MARKS.gold.test(plain)) {
    return 'gold';
  }
  const isAnswer = /^(response|output|completion|reply|generatedtext|generation|choices)/.test(
    plain,
  );
  return SIDE_MARKS.system.test(plain) || isAnswer ? 'system' : undefined;
}

const HOLDS_ANNOTATIONS: RecordRole[] = ['tags', 'mentions', 'ids', 'answer'];

/** A key such as "predicted_entities" has the role of "entities". "gold" alone holds an answer. */
export const recordLayout = cached((keys) => {
  const unmarked = (key: string) =>
    plainKey(key).replace(SIDE_MARKS.gold, '').replace(SIDE_MARKS.system, '');
  const isMarkAlone = (key: string) =>
    sideOfKey(key) !== undefined && unmarked(key) === '' && !/^(model|system|llm)$/i.test(key);
  return layoutOf(RECORD_KEYS, (names, role) => {
    const nameOf = HOLDS_ANNOTATIONS.includes(role) ? unmarked : plainKey;
    return [
      ...names.flatMap((name) => keys.filter((key) => [plainKey(key), nameOf(key)].includes(name))),
      ...(role === 'id' ? documentKeysIn(keys) : []),
      ...(role === 'ids'
        ? keys.filter(
            (key) => /(id|code|cui)s$/i.test(key) && isLinkName(key) && !/^(input|word)/.test(key),
          )
        : []),
      ...(role === 'answer' ? keys.filter(isMarkAlone) : []),
    ];
  });
});

/** The keys by which a mention may name its document. */
export function documentKeysIn(keys: string[]): string[] {
  const headed = columnsHeaded('document', keys).map(({ column }) => keys[column]);
  return [...headed, ...keys.filter((key) => plainKey(key) === 'customid')];
}

/** Returns the first of these keys whose value passes the test. */
export function firstKey(
  fields: Fields,
  keys: readonly string[],
  test: (value: unknown, key: string) => boolean,
): string | undefined {
  return keys.find((key) => test(fields[key], key));
}
