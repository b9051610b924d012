import { Input, type InputOptions } from '../text/input';
import { InputError, type Problem } from '../text/problems';
import type { Concept, Label } from './concept';
import { READER_NAMES, READERS } from './readers/registry';
import type { SourceSettings } from './settings';

/** What reading one file gave. */
export interface SourceSummary {
  path: string;
  format: string;
  /** Those that have a label and are not obsolete. */
  concepts: number;
  /** The names and synonyms of those concepts. */
  labels: number;
  obsolete: number;
  unlabelled: number;
  /** Records that were left out, each reported with its line. */
  skipped: number;
}

export interface Source {
  settings: SourceSettings;
  concepts: Concept[];
  summary: SourceSummary;
}

export function isUsable({ obsolete, labels }: Concept): boolean {
  return !obsolete && labels.length > 0;
}

/** Reads one knowledge base file, in whichever format it is. */
export async function readSource(settings: SourceSettings, options: InputOptions): Promise<Source> {
  const skipped: Problem[] = [];
  const report = (problem: Problem) => {
    if (problem.severity === 'error') {
      skipped.push(problem);
    }
    options.report(problem);
  };
  const input = await Input.fromFile(settings.path, { ...options, ...settings, report });
  const reader = READERS.find((candidate) =>
    settings.format === undefined
      ? candidate.detect(input.head)
      : candidate.name === settings.format,
  );
  if (!reader) {
    await input.close();
    const formats = READER_NAMES.join(', ');
    const cause = input.head.trim() === '' ? 'the file is empty' : `the formats are ${formats}`;
    throw new InputError(
      input.name,
      1,
      `this is not a knowledge base that Referent reads: ${cause}`,
    );
  }

  const byId = new Map<string, Concept>();
  for await (const concept of reader.read(input, settings)) {
    concept.className = settings.class ?? concept.className;
    addConcept(byId, concept);
  }
  const concepts = [...byId.values()];
  concepts.forEach(tidy);
  const summary = { path: settings.path, format: reader.name, ...count(concepts) };
  if (summary.concepts === 0) {
    const cause = skipped[0] ? ` (${skipped[0].message})` : '';
    const message = `read as ${reader.name}, this has no concept with a label${cause}`;
    throw new InputError(input.name, skipped[0]?.line, message);
  }
  return { settings, concepts, summary: { ...summary, skipped: skipped.length } };
}

/** Records with one id are one concept. The first to give a name, class or definition wins. */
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
  first.labels.push(...concept.labels);
  for (const list of ID_LISTS) {
    first[list].push(...concept[list]);
  }
  return first;
}

const ID_LISTS = ['parents', 'alternativeIds', 'crossReferences', 'replacedBy'] as const;

/** Removes repeats and blanks. */
export function tidy(concept: Concept): void {
  const labels = new Map<string, Label>();
  for (const label of concept.labels) {
    const key = `${label.language ?? ''} ${label.text}`;
    if (label.text.trim() !== '' && (!labels.has(key) || label.scope === 'name')) {
      labels.set(key, label);
    }
  }
  concept.labels = [...labels.values()];
  concept.name ||= concept.labels[0]?.text ?? '';
  for (const list of ID_LISTS) {
    if (concept[list].length > 0) {
      concept[list] = [...new Set(concept[list])].filter((id) => id !== '');
    }
  }
}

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
