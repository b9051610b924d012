import type { InputOptions } from '../io/input';
import { progressOver, type JobContext } from '../util/jobContext';
import { InputError, type Problem } from '../util/problems';
import { shorten } from '../util/strings';
import { expandLabels } from './braces';
import { labelCounter, refuseIfMemoryIsFull } from './capacity';
import type { Concept } from './concept';
import { ConceptTable } from './conceptTable';
import type { IdPair } from './exactMatches';
import { openSource } from './openSource';
import type { KnowledgeBaseReader } from './readers/reader';
import { table } from './readers/table';
import type { Predicate } from './predicates';
import { Schema } from './schema';
import { applyEdgeTraits, notePredicates } from './traits';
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

export interface Source<Concepts extends Iterable<Concept> = Iterable<Concept>> {
  settings: SourceSettings;
  concepts: Concepts;
  predicates: Predicate[];
  /** The prefixes that the file declares, such as "yso", each with its IRI. */
  prefixes: [string, string][];
  exactMatches?: IdPair[];
  summary: SourceSummary;
}

interface SourceOptions extends InputOptions {
  /** The number of labels in earlier files, as the limit is for all together. */
  labelsBefore?: number;
  /** For the work after the file is read. */
  progress?: JobContext['progress'];
}

/** Like `readSourceTable`, but brings all concepts onto the heap. */
export async function readSource(
  settings: SourceSettings,
  options: InputOptions,
): Promise<Source<Concept[]>> {
  const source = await readSourceTable(settings, options);
  const concepts = [...source.concepts];
  source.concepts.discard();
  return { ...source, concepts };
}

/** Reads one knowledge base file in any format. */
export async function readSourceTable(
  settings: SourceSettings,
  { labelsBefore, progress = () => undefined, ...options }: SourceOptions,
): Promise<Source<ConceptTable>> {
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
  const concepts = new ConceptTable();
  const used = new Set<string>();
  for await (const record of reader.read(input, settings, schema)) {
    record.className = settings.class ?? record.className;
    if (settings.expandBraces) {
      expandLabels(record, settings, input);
    }
    notePredicates(record, used);
    const { name, labels } = record;
    // Some formats repeat a concept's name with each of its synonyms or edges.
    countLabels(labels.length - Number(!concepts.add(record) && name !== ''));
  }
  concepts.settle(undefined, progressOver(progress, 'Merging records', concepts.size));
  const predicates = applyEdgeTraits(concepts, used, schema);
  for (const message of schema.unusedTraits()) {
    input.warn(undefined, message);
  }
  const summary = { path: settings.path, format: reader.name, ...concepts.count() };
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
