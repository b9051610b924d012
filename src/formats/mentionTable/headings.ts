// What people call the columns of a table of mentions.
import type { Input } from '../../io/input';
import { shorten } from '../../util/strings';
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
 * For headings in lower case with nothing but their letters and digits, the more telling first.
 * Some, such as "text" and "entity", stand under several roles, and their values decide.
 */
const HEADINGS: Record<Role, string[]> = {
  // spaCy's "start" and "end" count tokens, and stand beside "start_char" and "end_char".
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
 * The words that say whose a column is, before or after its name. Those that go `alone` are a
 * heading of links by themselves, where "model" or "correct" more often heads something else.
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
  /** From 0, for the most telling. */
  rank: number;
  /** Whose column it is, if the heading says so. */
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
  const plain = plainHeading(cell);
  if (rankOf(role, plain) >= 0) {
    return { rank: rankOf(role, plain) };
  }
  // "pred1" and "pred2" are a system's too.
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

/** What is left of a heading that starts or ends with a word. */
function namesBeside(word: string, heading: string): string[] {
  return [
    heading.startsWith(word) ? heading.slice(word.length) : '',
    heading.endsWith(word) ? heading.slice(0, -word.length) : '',
  ].filter(Boolean);
}

/** Whose column it is, whatever it holds, as for "pred_name". */
export function sideOfHeading(cell: string): Side | undefined {
  const words = cell
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/[^a-z]+/);
  return words.map(sideOfWord).find(Boolean);
}

/**
 * The columns that may have a role, likeliest first. Those of the side that is read come before
 * those of no side, and those of the other side last.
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

/** Whether a heading says that this is the link, and not only which vocabulary its ids are of. */
export function isGeneralLinkHeading(cell: string): boolean {
  return /^((concept|kb)ids?|links?)$/.test(plainHeading(cell));
}

/** How messages name a column. */
export function nameOfColumn(column: number, headings: string[] = []): string {
  return headings[column] ? `"${shorten(headings[column])}"` : `column ${column + 1}`;
}
