import type { InputOptions } from '../io/input';
import { InputError, type Problem } from '../util/problems';
import { shorten } from '../util/strings';
import { expandLabels } from './braces';
import { labelCounter, refuseIfMemoryIsFull, type CountLabels } from './capacity';
import { isUsable, LABEL_SCOPES, type Concept, type Label } from './concept';
import type { IdPair } from './exactMatches';
import { openSource } from './openSource';
import type { KnowledgeBaseReader } from './readers/reader';
import { table } from './readers/table';
import type { Predicate } from './predicates';
import { Schema } from './schema';
import { applyEdgeTraits } from './traits';
import type { SourceSettings } from './settings';

/** Statistics about one knowledge base file. */
export interface SourceSummary {
  path: string;
  format: string;
  /** The number of concepts that have a label and are not obsolete. */
  concepts: number;
  /** The number of names and synonyms of those concepts. */
  labels: number;
  obsolete: number;
  unlabelled: number;
  /** For a file of mappings, the number of pairs of ids that are the same. */
  exactMatches?: number;
  /** The number of invalid records, each of which was reported with its line. */
  skipped: number;
  /** Counts of valid content that was deliberately skipped, such as labels in other languages. */
  leftOut?: Record<string, number>;
  /** The columns, or the predicates with literal values, that were not used. */
  unread?: string[];
}

export interface Source {
  settings: SourceSettings;
  concepts: Concept[];
  predicates: Predicate[];
  /** The prefixes that the file declares, such as "yso", each with its IRI. */
  prefixes: [string, string][];
  exactMatches?: IdPair[];
  summary: SourceSummary;
}

/**
 * Reads one knowledge base file in any format. `labelsBefore` counts the labels of earlier files.
 */
export async function readSource(
  settings: SourceSettings,
  options: InputOptions,
  labelsBefore = 0,
): Promise<Source> {
  let skipped = 0;
  let firstSkipped: Problem | undefined;
  const { input, reader } = await openSource(settings, {
    ...options,
    ...settings,
    report(problem) {
      if (problem.severity === 'error') {
        skipped++;
        firstSkipped ??= problem;
      }
      options.report(problem);
    },
    onProgress(share) {
      refuseIfMemoryIsFull(settings.path);
      options.onProgress?.(share);
    },
  });
  const schema = new Schema(settings);
  const countLabels = labelCounter(input.name, labelsBefore);
  const byId = await mergeRecords(reader.read(input, settings, schema), countLabels);
  const predicates = applyEdgeTraits(byId, schema);
  for (const message of schema.unusedTraits()) {
    input.warn(undefined, message);
  }
  const concepts = [...byId.values()];
  for (const concept of concepts) {
    concept.className = settings.class ?? concept.className;
    if (settings.expandBraces) {
      const before = concept.labels.length;
      expandLabels(concept, settings, input);
      countLabels(concept.labels.length - before);
    }
    tidy(concept);
  }
  const summary = { path: settings.path, format: reader.name, ...count(concepts) };
  const { exactMatches } = schema;
  if (summary.concepts === 0 && !exactMatches && !settings.service) {
    const cause = firstSkipped ? ` (${firstSkipped.message})` : whereLabelsMayBe(reader, schema);
    const message = `read as ${reader.name}, this has no concept with a label${cause}`;
    throw new InputError(input.name, firstSkipped?.line, message);
  }
  const leftOut = schema.leftOut.size > 0 && { leftOut: Object.fromEntries(schema.leftOut) };
  const mappings = exactMatches && { exactMatches: exactMatches.length };
  const unread = schema.unread.length > 0 && { unread: schema.unread };
  return {
    settings,
    concepts,
    predicates,
    prefixes: [...schema.prefixes],
    exactMatches,
    summary: { ...summary, skipped, ...mappings, ...leftOut, ...unread },
  };
}

function whereLabelsMayBe(reader: KnowledgeBaseReader, { settings, unread }: Schema): string {
  if (settings.languages) {
    return ` in ${settings.languages.join(' or ')}`;
  }
  const advice = 'list those that hold labels in "predicates", under "name" or "distinct"';
  const hasPredicates = reader !== table && unread.length > 0;
  return hasPredicates ? `. It has texts under ${shorten(unread.join(', '), 200)}; ${advice}` : '';
}

async function mergeRecords(records: AsyncIterable<Concept>, countLabels: CountLabels) {
  const byId = new Map<string, Concept>();
  for await (const record of records) {
    const joined = addConcept(byId, record);
    // Some formats repeat a concept's name with each of its synonyms or edges.
    const repeatsName = joined !== record && record.name !== '' && record.name === joined.name;
    countLabels(record.labels.length - Number(repeatsName));
  }
  return byId;
}

/**
 * Adds a concept, or merges it into an earlier one with its id. The first name, class,
 * definition and prior win.
 */
export function addConcept(byId: Map<string, Concept>, concept: Concept): Concept {
  const first = byId.get(concept.id);
  if (!first) {
    byId.set(concept.id, concept);
    return concept;
  }
  first.name ||= concept.name;
  first.definition ??= concept.definition;
  first.className ??= concept.className;
  first.obsolete ||= concept.obsolete;
  first.rule ??= concept.rule;
  first.prior ??= concept.prior;
  // Pushed one by one, because a spread would overflow the stack on a long list.
  concept.relations?.forEach((relation) => (first.relations ??= []).push(relation));
  concept.labels.forEach((label) => first.labels.push(label));
  for (const list of ID_LISTS) {
    concept[list].forEach((id) => first[list].push(id));
  }
  return first;
}

const ID_LISTS = ['parents', 'alternativeIds', 'crossReferences', 'replacedBy'] as const;

/** Removes duplicate and blank labels, ids and relations from a concept. */
export function tidy(concept: Concept): void {
  const labels = new Map<string, Label>();
  for (const label of concept.labels) {
    const key = label.language === undefined ? label.text : `${label.language}\0${label.text}`;
    const earlier = labels.get(key);
    if (label.text.trim() !== '') {
      labels.set(key, earlier ? joinLabels(earlier, label) : label);
    }
  }
  concept.labels = [...labels.values()];
  concept.name ||= concept.labels[0]?.text ?? '';
  for (const list of ID_LISTS) {
    if (concept[list].length > 0) {
      concept[list] = [...new Set(concept[list])].filter((id) => id !== '');
    }
  }
  if (concept.relations) {
    const byKey = concept.relations.map(
      (edge) => [`${edge.predicate} ${edge.target}`, edge] as const,
    );
    concept.relations = [...new Map(byKey).values()];
  }
}

/** Merges duplicate labels. The result has the closer scope, and is withheld only if both are. */
function joinLabels(a: Label, b: Label): Label {
  const closer = LABEL_SCOPES.indexOf(b.scope) < LABEL_SCOPES.indexOf(a.scope) ? b : a;
  const { withheld, ...joined } = closer;
  return {
    ...joined,
    ...((a.ambiguous ?? b.ambiguous) && { ambiguous: true }),
    ...(a.withheld && b.withheld && { withheld }),
  };
}

/** Counts the usable, obsolete and unlabelled concepts, and the labels of the usable ones. */
export function count(concepts: readonly Concept[]) {
  const usable = concepts.filter(isUsable);
  const obsolete = concepts.filter((concept) => concept.obsolete).length;
  return {
    concepts: usable.length,
    labels: usable.reduce((sum, { labels }) => sum + labels.length, 0),
    obsolete,
    unlabelled: concepts.length - usable.length - obsolete,
  };
}
