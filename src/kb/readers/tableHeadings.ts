import type { ColumnRole } from '../settings';
import type { Column } from './tableColumn';

const ID = /(id|identifier|curie|uri|iri|code)$|^(concept)?(cui|ui|accession|url|key)$/;
const NAME = /(name|label|term|symbol)$|^(title|word|text|str)$/;
/** A name heading with a language, such as "label_en" or "Name (fr)". */
const NAME_IN_LANGUAGE = /^(pref(erred)?[\s_]?)?(name|label|term|title)[\s_@:.(-]+[a-z]{2,3}\)?$/i;

/** Patterns that are tried in order on the normalised heading. */
const HEADINGS: [RegExp, ColumnRole][] = [
  [/^(alt|secondary|old|other).*ids?$/, 'alternativeIds'],
  [/^(parents?|isa|broader|subclassof)(ids?)?$/, 'parents'],
  [/^(prior|population|count|freq|frequency|(num)?sitelinks?(count)?|popularity)$/, 'prior'],
  [/xref|crossref/, 'crossReferences'],
  [/^(is)?(obsolete|deprecated|inactive)$/, 'obsolete'],
  [/^(is)?active$/, 'active'],
  [/parent|semantic|obsolete|(synonym|alias|name|term|label)(type|class|scope|count)$/, 'ignore'],
  [/synonym|alias|variant|abbreviation|acronym|(alt|hidden)labels?$/, 'synonyms'],
  [/^(alt|other|prev).*(label|name|term|symbol|designation)s?$/, 'synonyms'],
  [/definition|description|^(def|desc|gloss|scopenote)$/, 'definition'],
  [/^(entity)?(class|type)$|^category$/, 'class'],
  [ID, 'id'],
  [NAME, 'name'],
  [/^(full)?(name|symbol)from/, 'name'],
];

/** Headings for the id or name of something other than the concept, such as its species. */
const OF_SOMETHING_ELSE =
  /^(tax|taxon|taxonomy|species|organism|module|type|lang|language|source|vocabulary|domain|group|casesignificance|definitionstatus)(id|code|name)$/;
const PREFERRED = /^(pref|preferred|canonical|approved|official|standard|scientific)/;
/** The qualifiers in headings such as "full name" that denote another name of the same concept. */
const KIND_OF_NAME = /^(|full|long|short|common|ascii|display|english|latin|entry)$/;

const SPAN_START = /^(start|begin)(offset|char|index|pos|position)?$|^offsets?$/;
const DOCUMENT = /^(doc|document|pmid|pmcid|note|file|mention)(id|name|text)?$|^filename$/;
const EDGE_KIND = /^(predicate|relation|relationship|rel)(id|label|type|group)?$/;
const EDGE_END = /^(object|target|destination)|\d$/;

/** Normalises a heading to its lower-case letters. */
function keyOf(heading: string): string {
  return heading.toLowerCase().replace(/[^a-z]/g, '');
}

export function roleOfHeading(heading: string): ColumnRole | undefined {
  const key = keyOf(heading);
  const role = HEADINGS.find(([pattern]) => pattern.test(key))?.[1];
  return role ?? (NAME_IN_LANGUAGE.test(heading) ? 'name' : undefined);
}

/** Describes the table's content if its headings show that it holds annotations or mappings. */
export function otherContentOf(headings: string[]): string | undefined {
  const find = (pattern: RegExp) =>
    headings.find((heading) => pattern.test(heading.toLowerCase().replace(/[^a-z\d]/g, '')));
  const [start, document, kind, end] = [SPAN_START, DOCUMENT, EDGE_KIND, EDGE_END].map(find);
  if (start !== undefined && document !== undefined) {
    return `annotations, going by "${document}" and "${start}"`;
  }
  if (kind !== undefined && end !== undefined) {
    return `mappings or relations between concepts, going by "${kind}" and "${end}"`;
  }
  return undefined;
}

/** The entity that a heading refers to: "gene" for both "GeneID" and "gene_symbol". */
function subjectOf({ heading }: Column): string {
  return keyOf(heading).replace(/(id|identifier|code|name|label|term|symbol)$/, '');
}

export function isOfSomethingElse({ heading }: Column): boolean {
  return OF_SOMETHING_ELSE.test(keyOf(heading));
}

/** Chooses the column that identifies the concept, among several id columns. */
export function chooseId(ids: Column[], names: Column[]): Column | undefined {
  const varying = ids.filter((column) => column.distinctCount > 1);
  const candidates = varying.length > 0 ? varying : ids;
  const own = ids.filter((column) => !isOfSomethingElse(column));
  const headed = (pattern: RegExp) => ids.find(({ heading }) => pattern.test(keyOf(heading)));
  const [plain, concept] = [headed(/^id$/), headed(/^(conceptid|cui)$/)];
  if (plain && concept && isRowId(plain, concept, names)) {
    return concept;
  }
  const subjects = names.map(subjectOf).filter((subject) => subject !== '');
  return (
    plain ??
    own.find((column) => subjects.includes(subjectOf(column))) ??
    own.find((column) => candidates.includes(column)) ??
    own.at(0) ??
    ids.at(0)
  );
}

/**
 * Whether "id" identifies rows rather than concepts, as in a table with several terms per concept.
 */
function isRowId(plain: Column, concept: Column, names: Column[]): boolean {
  const isFull = concept.values.length > 0.7 * plain.values.length;
  const listsTerms = names.every(({ heading }) => /^(term|text|str|word)$/.test(keyOf(heading)));
  const isUnique = plain.distinctCount === plain.values.length;
  const isConcept = keyOf(concept.heading) === 'conceptid';
  const groupsRows = isUnique && concept.distinctCount < plain.distinctCount;
  return isFull && (plain.isCounter || (isConcept && (listsTerms || groupsRows)));
}

/** Chooses the column with the preferred name, among several name columns. */
export function chooseName(names: Column[], id: Column): Column | undefined {
  const own = names.filter((column) => !isOfSomethingElse(column));
  return (
    own.find(({ heading }) => keyOf(heading) === 'name') ??
    own.find(({ heading }) => PREFERRED.test(keyOf(heading))) ??
    own.find((column) => NAME.test(keyOf(column.heading)) && isNameOf(column, id)) ??
    own.at(0) ??
    names.at(0)
  );
}

/**
 * Whether a name column describes the same entity as `other`, unlike "country name" beside
 * "city id".
 */
export function isNameOf(column: Column, other: Column): boolean {
  const subject = subjectOf(column);
  return (
    subject === subjectOf(other) ||
    KIND_OF_NAME.test(subject) ||
    PREFERRED.test(subject) ||
    !NAME.test(keyOf(column.heading))
  );
}

export function isSymbol({ heading }: Column): boolean {
  return keyOf(heading).endsWith('symbol');
}
