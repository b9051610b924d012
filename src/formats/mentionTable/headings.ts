// Recognises the column headings of a table of mentions.
import type { Input } from '../../io/input';
import { shorten } from '../../util/strings';
import { isMarked } from '../attributeFields';
import { rankOfLinkName } from '../linkFields';

export const ROLE_NAMES = {
  document: 'document',
  start: 'start',
  end: 'end',
  length: 'length',
  range: 'start and end',
  words: 'quoted words',
  text: 'full text',
  id: 'concept id',
  class: 'class',
  score: 'score',
  note: 'note',
  author: 'author',
  status: 'status',
};

export type Role = keyof typeof ROLE_NAMES;

const OF_MENTION = '(mention|span|entity|ent|annotation|term|text)?';
const POSITION = '(char|chars|character|byte)?(offset|pos|position|index|idx|ix|loc)?';
const DOCUMENT = '(doc|document|dokument|documento|article|file|datei|fichier|paper|abstract)';
const PIECE = '(text|sentence|sent|note|report|tweet|post|page|passage|record|example|source)';
const SCHEME =
  '(kb|concept|wikidata|wikipedia|wiki|dbpedia|mesh|umls|snomed|geonames?|ontology|db)';
const ID = '(ids?|identifiers?|ur[il]|iri|qid|cui|curie|code|link|title)';
const LINKED = '(linked|normali[sz]ed)';

function edge(words: string): string {
  return `${OF_MENTION}${POSITION}(${words})${POSITION}(incl|inclusive|excl|exclusive)?`;
}

/**
 * Patterns for each role, most specific first. They match headings reduced to lower-case letters
 * and digits. Some, such as "text" and "entity", fit several roles, and the column's values decide.
 */
const HEADINGS: Record<Role, string[]> = {
  // Prefer "start_char" and "end_char": beside them, spaCy's "start" and "end" count tokens.
  start: [
    `${OF_MENTION}(char(acter)?(start|begin)|(start|begin)char(acter)?)`,
    edge('start|begin|beginning|beg|onset|anfang|beginn|debut|inicio'),
    edge('from|first|von'),
    `${OF_MENTION}(char|character)?(offset|position|pos)[01]?|off0`,
  ],
  end: [
    `${OF_MENTION}(char(acter)?end|endchar(acter)?)`,
    edge('end|stop|finish|ende|fin'),
    edge('to|last|bis'),
    'off1|offset2',
  ],
  length: [`${OF_MENTION}(char)?(length|len|lange|longueur)`, 'size'],
  range: [`${OF_MENTION}(char)?(spans?|offsets?|range|position|location)|startend`],
  words: [
    'mention(text|string|name)?|surface(form|text)?|quoted?(words|text)?',
    '(span|entity|ent|covered|matched|annotated|selected)(text|string|mention)|anchor(text)?',
    'text|words?|entity(name)?|span|term|name|string|phrase|token|match|value|extraction',
  ],
  text: [
    `(full|doc|document|source|raw)(text|content)|text`,
    `content|body|context|${PIECE}|${DOCUMENT}`,
  ],
  document: [
    `${DOCUMENT}(id|no|nr|num|number|name|key|path)|pmid|pmcid|pubmedid`,
    DOCUMENT,
    `${PIECE}(id|no|nr|num|number|name)`,
  ],
  id: [
    `${SCHEME}(entity|concept)?${ID}|links?|qid|cui|curie`,
    `${LINKED}?(entity|term)${ID}|${LINKED}${SCHEME}?(${ID}|entity|concept)|${SCHEME}`,
    `${ID.replace('|title', '')}|normali[sz]ation|entity`,
  ],
  class: [
    '(entity|ent|mention|ner|ne|semantic|concept)?(class|type|category)|typ|klasse|tipo',
    '(entity|ner|ne)?(label|tag|group)|ner|kind|entity',
  ],
  score: ['(link|linking)?(score|confidence|conf|probability|prob)(score)?'],
  note: ['notes?|comments?|remarks?|kommentar|commentaire'],
  author: ['(author|annotator|curator|user)(id|name)?'],
  status: ['status'],
};

const PATTERNS = new Map(
  Object.entries(HEADINGS).map(([role, patterns]) => {
    return [role, patterns.map((pattern) => new RegExp(`^(${pattern})$`))];
  }),
);

export type Side = NonNullable<Input['side']>;

/**
 * Prefixes and suffixes that mark a column as gold or system. The `alone` words are also link
 * headings by themselves, unlike "model" or "correct".
 */
const SIDE_WORDS = [
  {
    side: 'gold',
    alone: ['gold', 'goldstandard', 'truth', 'groundtruth', 'gt', 'expected', 'ytrue'],
    others: ['true', 'correct', 'reference', 'ref', 'actual', 'manual', 'human'],
  },
  {
    side: 'system',
    alone: ['prediction', 'predictions', 'predicted', 'pred', 'preds', 'ypred', 'guess'],
    others: ['system', 'sys', 'model', 'output', 'auto', 'hyp'],
  },
] satisfies { side: Side; alone: string[]; others: string[] }[];

function sideOfWord(word: string): Side | undefined {
  return SIDE_WORDS.find(({ alone }) => alone.includes(word))?.side;
}

/** "Start (0-based)" gives "start", and "ID (gold)" gives "idgold". */
function plainHeading(cell: string): string {
  const letters = cell.slice(0, 100).normalize('NFD').toLowerCase();
  const withSide = letters.replace(/\((\w+)\)/, (all, word: string) =>
    sideOfWord(word) ? word : all,
  );
  return withSide.replace(/\(.*\)|[^a-z\d]/g, '');
}

interface Heading {
  /** 0 is the most specific match. */
  rank: number;
  /** Gold or system, if the heading says so. */
  side?: Side;
}

export interface HeadedColumn extends Heading {
  column: number;
}

function rankOf(role: Role, plain: string): number {
  const rank = PATTERNS.get(role)?.findIndex((pattern) => pattern.test(plain)) ?? -1;
  return rank < 0 && role === 'id' && rankOfLinkName(plain) !== undefined ? 1 : rank;
}

function asHeadingOf(role: Role, cell: string): Heading | undefined {
  if (isMarked(cell)) {
    return undefined;
  }
  const plain = plainHeading(cell);
  if (rankOf(role, plain) >= 0) {
    return { rank: rankOf(role, plain) };
  }
  // Ignore digits, so that "pred1" and "pred2" count as system columns.
  const letters = plain.replace(/\d/g, '');
  if (role === 'id' && sideOfWord(letters)) {
    return { rank: 1, side: sideOfWord(letters) };
  }
  for (const { side, alone, others } of SIDE_WORDS) {
    for (const name of [...alone, ...others].flatMap((word) => namesBeside(word, letters))) {
      const rank = role === 'id' && /^ids?$/.test(name) ? 0 : rankOf(role, name);
      if (rank >= 0) {
        return { rank, side };
      }
    }
  }
  return undefined;
}

/** Returns the rest of a heading that starts or ends with `word`. */
function namesBeside(word: string, heading: string): string[] {
  return [
    heading.startsWith(word) ? heading.slice(word.length) : '',
    heading.endsWith(word) ? heading.slice(0, -word.length) : '',
  ].filter(Boolean);
}

/**
 * Returns whether a heading names the gold or the system, as "pred_name" does, whatever its role.
 */
export function sideOfHeading(cell: string): Side | undefined {
  const words = cell
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/[^a-z]+/);
  return words.map(sideOfWord).find(Boolean);
}

/**
 * Returns the columns that may have a role, most likely first. Columns of `side` come first, then
 * those that name no side, then those of the other side.
 */
export function columnsHeaded(role: Role, headings: string[], side?: Side): HeadedColumn[] {
  const distance = (each: Heading) => (each.side === undefined ? 1 : each.side === side ? 0 : 2);
  return headings
    .flatMap((cell, column) => {
      const heading = asHeadingOf(role, cell);
      return heading ? [{ ...heading, column }] : [];
    })
    .sort((a, b) => distance(a) - distance(b) || a.rank - b.rank);
}

/**
 * Whether a heading is a generic one for links, such as "concept_id", rather than a vocabulary's
 * name.
 */
export function isGeneralLinkHeading(cell: string): boolean {
  return /^((concept|kb)ids?|links?)$/.test(plainHeading(cell));
}

/** How messages name a column. */
export function nameOfColumn(column: number, headings: string[] = []): string {
  return headings[column] ? `"${shorten(headings[column])}"` : `column ${column + 1}`;
}
