// What people call the columns of a table of mentions.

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
const WHOSE = '(gold|true|correct|pred|predicted|system|linked|normali[sz]ed)';

function edge(words: string): string {
  return `${OF_MENTION}${POSITION}(${words})${POSITION}(incl|inclusive|excl|exclusive)?`;
}

/**
 * For headings in lower case with nothing but their letters and digits, the more telling first.
 * Some, such as "text" and "entity", stand under several roles, and their values decide.
 */
const HEADINGS: Record<Role, string[]> = {
  start: [
    edge('start|begin|beginning|beg|onset|anfang|beginn|debut|inicio'),
    edge('from|first|von'),
    `${OF_MENTION}(char|character)?(offset|position|pos)[01]?|off0`,
  ],
  end: [edge('end|stop|finish|ende|fin'), edge('to|last|bis'), 'off1|offset2'],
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
    `${WHOSE}?(entity|term)${ID}|${WHOSE}${SCHEME}?(${ID}|entity|concept)|${SCHEME}`,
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

/** "Start (0-based)" gives "start". */
function plainHeading(cell: string): string {
  const letters = cell.slice(0, 100).normalize('NFD').toLowerCase();
  return letters.replace(/\(.*\)|[^a-z\d]/g, '');
}

/** The columns that may have a role, likeliest first, each with the rank of its heading from 0. */
export function columnsHeaded(role: Role, headings: string[]): { column: number; rank: number }[] {
  const plain = headings.map(plainHeading);
  return (PATTERNS.get(role) ?? []).flatMap((pattern, rank) =>
    plain.flatMap((heading, column) => (pattern.test(heading) ? [{ column, rank }] : [])),
  );
}
