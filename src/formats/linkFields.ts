// Heuristics that find the field holding the links, in formats where each corpus chooses its own.
import { memoize } from '../util/collections';
import { isVariant, meansNoConcept, parseLink } from './links';

/**
 * Names of link fields as `plainName` normalises them, best first: general names, then databases.
 */
const LINK_NAMES = [
  'identifier conceptid concept cui kbid dbid entityid normalizedid nativeid qid',
  'mesh omim chebi ncbigene geneid entrez entrezgene ncbitaxonomy taxonomyid taxid uniprot umls',
  'hpo wikidata snomed snomedct meddra rxnorm cellosaurus',
].flatMap((row) => row.split(' '));

/** The last word of a name such as "hpo_id" or "DrugBankCode". */
const ID_WORD = /(^|[\s_.:-])(id|identifier|cui|curie|code|ur[il]|iri|link|accession)s?$/i;

/** Names of fields that describe the annotation itself, not a concept. */
const ABOUT_ANNOTATION = new RegExp(
  `\\b(${[
    'annot|doc\\b|document|sent|passage|section|token|span|mention|pmid|pmc|parent|group|seq|orig',
    'user|author|source|prov|version|date|time|lang|note|comment|score|conf|task|project|candidate',
    'chain|cluster|coref|relation|event',
  ].join('|')})`,
  'i',
);

const ID_SHAPES = [
  /https?:\/\/\S+|urn:\S+/,
  // OMIM:114480 and ICD10:C50.9
  /[A-Za-z][\w.-]*:[A-Za-z_]*\d[\w./]*/,
  // Q90, D003920, C0011849, HP_0001250 and rs334
  /Q\d+|[A-Z]{1,10}_?\d{4,}|CVCL_\w{4}|rs\d+/,
];

const CODE_SHAPES = [
  // ICD-O, as in 8041/3 and 8000/6/H, but not a year and month
  /(?!19|20)\d{4}\/\d{1,2}(\/H)?/,
  // ICD-10, as in C50.9
  /[A-Za-z]\d\d\.\w{1,4}/,
  // SNOMED CT, MedDRA and NCBI's numbers
  /\d{5,18}/,
];

const wholly = (shapes: RegExp[]) => new RegExp(`^(${shapes.map((s) => s.source).join('|')})$`);
const ID = wholly(ID_SHAPES);
const ID_OR_CODE = wholly([...ID_SHAPES, ...CODE_SHAPES]);

/** Whether a value is one or more ids that could not be ordinary words or numbers. */
export function looksLikeIds(value: string): boolean {
  return isVariant(value) || holdsOnly(ID, value);
}

/** Like `looksLikeIds`, but also accepts the numeric codes of medical vocabularies. */
export function looksLikeCode(value: string): boolean {
  return isVariant(value) || holdsOnly(ID_OR_CODE, value);
}

/**
 * Whether a class is really a concept id. Wikidata ids and URLs are excluded: they are often
 * classes.
 */
export function isCodeInPlaceOfClass(value: string): boolean {
  return looksLikeCode(value) && !/^(Q\d+$|https?:|urn:)/.test(value);
}

function holdsOnly(shape: RegExp, value: string): boolean {
  const link = parseLink(value.trim());
  return link?.kind === 'concepts' && link.ids.every((id) => shape.test(id));
}

/**
 * Whether a field's values are links: more of them look like codes than cannot be codes. NILs and
 * short values such as 9606 or J45 count neither way.
 */
export function holdCodes(values: string[]): boolean {
  const codes = values.filter(looksLikeCode).length;
  return codes > values.filter((value) => !mayBeCode(value)).length;
}

/** A lenient test, for a value in a field that is known to hold codes. */
export function mayBeCode(value: string): boolean {
  return (
    looksLikeCode(value) ||
    meansNoConcept(value) ||
    /^NIL[\d:_-]\S*$/.test(value) ||
    holdsOnly(/^[A-Za-z]{0,3}\d[\w./]*$/, value)
  );
}

/**
 * Whether the values are page titles, judged by most starting with the same word as their mention
 * ("New_York_City" for "New York"). Classes rarely do.
 */
export function repeatMentions(pairs: [words: string, value: string][]): boolean {
  const firstWord = (text: string) => /[\p{L}\p{N}]+/u.exec(text.toLowerCase())?.[0];
  const named = pairs.filter(([, value]) => !meansNoConcept(value));
  const alike = named.filter(([words, value]) => firstWord(words) === firstWord(value));
  return alike.length > named.length / 2;
}

/** Returns the rank of a well-known link field name (0 is best), or undefined for another name. */
export const rankOfLinkName = memoize((name: string): number | undefined => {
  const plain = plainName(name);
  const stem = plain.replace(/(id|identifier|code|cui)s?$/, '');
  const ranks = [plain, plain.replace(/s$/, ''), stem, `${stem}id`].map((each) =>
    LINK_NAMES.indexOf(each),
  );
  return ranks.slice(0, stem === plain ? 2 : 4).find((rank) => rank >= 0);
});

/** Whether a field's name suggests a concept id, even if it is not a well-known name. */
export function isLinkName(name: string): boolean {
  const words = wordsOf(name);
  const isAboutOther = isAboutAnnotation(name) || /\b(type|class|label)/i.test(words);
  return rankOfLinkName(name) !== undefined || (ID_WORD.test(words) && !isAboutOther);
}

/** Whether a field's name suggests that its numbers are quantities, not ids. */
export function isQuantity(name: string): boolean {
  return /value|amount|quantity|number|count|size|year|population/i.test(name);
}

export function isAboutAnnotation(name: string): boolean {
  return ABOUT_ANNOTATION.test(wordsOf(name));
}

function wordsOf(name: string): string {
  return name.replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ');
}

function plainName(name: string): string {
  return name.toLowerCase().replace(/[\s_.-]/g, '');
}
