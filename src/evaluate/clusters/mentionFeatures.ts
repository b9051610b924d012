import { canonicalId, type IdRules } from '../../kb/idRules';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { findKey } from '../../kb/packed';
import { concatMap, groupBy, memoize } from '../../util/collections';
import { contains, extent, quote } from '../../text/span';
import { collapseSpace } from '../../util/strings';
import { keyOf } from '../../text/words';
import type { Annotation } from '../annotations';
import {
  categories,
  type Feature,
  type FeatureTable,
  joinFeatures,
  numbers,
  selectRows,
} from './features';
import { metadataFeatures } from './metadataFeatures';

export interface FeatureOptions extends IdRules {
  knowledgeBase?: KnowledgeBase;
  /** Keyed by concept id, NIL cluster or document id. */
  features?: FeatureTable;
}

export function textOf({ document, mention }: Annotation): string | undefined {
  return document.text === undefined
    ? undefined
    : collapseSpace(quote(document.text, mention.spans));
}

/**
 * Computes the features of each mention. Counts such as `frequency` are taken over `mentions`.
 * Metadata comes only from gold documents: a system's metadata would be present only where it has
 * spurious mentions, and so leak the target.
 */
export function mentionFeatures(
  mentions: Annotation[],
  gold: Annotation[],
  options: FeatureOptions,
): Feature[] {
  const { knowledgeBase, features } = options;
  const classOf = ({ mention, ids }: Annotation) =>
    mention.className ?? ids.map((id) => knowledgeBase?.get(id)?.className).at(0);
  return joinFeatures(
    [
      categories('class', mentions.map(classOf)),
      numbers('length', mentions.map(lengthOf)),
      categories('section', mentions.map(sectionOf)),
    ],
    textFeatures(mentions, knowledgeBase),
    knowledgeBase ? [depths(mentions, knowledgeBase)] : [],
    metadataFeatures(
      mentions.map(({ document }) => document.id),
      new Set(gold.map(({ document }) => document)),
    ),
    features ? ownFeatures(mentions, features, options) : [],
  );
}

function lengthOf({ mention }: Annotation): number {
  return mention.spans.reduce((length, { start, end }) => length + end - start, 0);
}

function sectionOf({ document, mention }: Annotation): string | undefined {
  return document.sections.find((section) => contains(section, extent(mention.spans)))?.name;
}

/** Computes the features that depend only on a mention's text, once for each distinct text. */
function textFeatures(mentions: Annotation[], knowledgeBase?: KnowledgeBase): Feature[] {
  const rowsByText = groupBy(mentions.keys(), (row) => textOf(mentions[row]));
  const spellings = concatMap(rowsByText, ([text, rows]) =>
    text === undefined ? [] : [{ text, key: keyOf(text), rows }],
  );
  const spellingsByKey = groupBy(spellings, ({ key }) => key);
  const each = <Value>(describe: (text: string, key: string) => Value) => {
    const values = new Array<Value | undefined>(mentions.length).fill(undefined);
    for (const { text, key, rows } of spellings) {
      const value = describe(text, key);
      rows.forEach((row) => (values[row] = value));
    }
    return values;
  };
  const usesOf = memoize((key: string) => {
    const rows = concatMap(spellingsByKey.get(key) ?? [], (spelling) => spelling.rows);
    return { count: rows.length, links: new Set(rows.map((row) => mentions[row].linkKey)).size };
  });
  return [
    numbers(
      'words',
      each((text) => text.split(' ').length),
    ),
    categories('case', each(caseOf)),
    categories('abbreviation', each(looksAbbreviated)),
    numbers(
      'frequency',
      each((_, key) => usesOf(key).count),
    ),
    numbers(
      'ambiguity',
      each((_, key) => usesOf(key).links),
    ),
    numbers(
      'candidates',
      each((_, key) => knowledgeBase && countConcepts(key, knowledgeBase)),
    ),
  ];
}

function countConcepts(key: string, knowledgeBase: KnowledgeBase): number {
  const index = findKey(knowledgeBase.compiled.labels.keys, key);
  const senses = index === undefined ? [] : knowledgeBase.sensesOf(index);
  return new Set(senses.map(({ concept }) => concept)).size;
}

function caseOf(text: string): string {
  if (!/\p{Lu}/u.test(text)) {
    return /\p{Ll}/u.test(text) ? 'lower' : 'none';
  }
  if (!/\p{Ll}/u.test(text)) {
    return 'upper';
  }
  return /^\p{Lu}/u.test(text) && !/[\p{L}\p{N}]\p{Lu}/u.test(text) ? 'capitalized' : 'mixed';
}

const LONGEST_ABBREVIATION = 10;

/**
 * Detects a short word in which at least half of the letters are capitals: "ALS", "mRNA", "U.S.".
 */
function looksAbbreviated(text: string): 'yes' | 'no' {
  const capitals = text.match(/\p{Lu}/gu)?.length ?? 0;
  const small = text.match(/\p{Ll}/gu)?.length ?? 0;
  const isShortWord = text.length <= LONGEST_ABBREVIATION && !text.includes(' ');
  return isShortWord && capitals >= 2 && capitals >= small ? 'yes' : 'no';
}

/** The length of the shortest path from the concept to a root. A composite takes its minimum. */
function depths(mentions: Annotation[], knowledgeBase: KnowledgeBase): Feature {
  const { graph } = knowledgeBase;
  const depthOf = memoize((id: string) => {
    const start = knowledgeBase.indexOf(id);
    const path = start === undefined ? [] : graph.pathFromRoot(start);
    return path.length > 0 ? path.length - 1 : undefined;
  });
  const values = mentions.map(({ ids }) => {
    const known = ids.map(depthOf).filter((depth) => depth !== undefined);
    return known.length > 0 ? Math.min(...known) : undefined;
  });
  return numbers('depth', values);
}

const DOCUMENT_KEY = /^(doc|pmid|pmcid|file|article)/i;
const CONCEPT_KEY = /^(concept|cluster|entity)/i;

/**
 * Joins the user's features to the mentions, by document or by concept. The heading of the id
 * column decides which; if it is unclear, the choice that matches more mentions wins.
 */
function ownFeatures(mentions: Annotation[], table: FeatureTable, rules: IdRules): Feature[] {
  const documentRows = new Map(table.ids.map((id, row) => [id, row]));
  const conceptRows = new Map(table.ids.map((id, row) => [canonicalId(id, rules), row]));
  const byDocument = mentions.map(({ document }) => documentRows.get(document.id));
  const byConcept = mentions.map(({ ids, mention: { link } }) => {
    const keys = link?.kind === 'nil' ? [link.cluster ?? 'NIL'] : [ids.join('|'), ...ids];
    return keys.map((key) => conceptRows.get(key)).find((row) => row !== undefined);
  });
  const found = (rows: (number | undefined)[]) => rows.filter((row) => row !== undefined).length;
  const isByDocument =
    DOCUMENT_KEY.test(table.key) ||
    (!CONCEPT_KEY.test(table.key) && found(byDocument) > found(byConcept));
  const rows = isByDocument ? byDocument : byConcept;
  return table.features.map((feature) => selectRows(feature, rows));
}
