import type { ReportProblem } from '../../util/problems';
import { keyOf } from '../../text/words';
import { isUsable, type Concept, type Label } from '../concept';
import type { Sense } from '../sense';
import type { SourceSettings } from '../settings';
import { autoCurate } from './autoCuration';
import type { Block } from './blocks';
import { ConflictLog, type Conflicts } from './conflicts';
import type { Curation } from './curation';
import { mayBeEnglish } from './english';
import { groupIds } from './idSets';
import { Lexicon, type Entry } from './lexicon';
import { applyOverrides, type Curating } from './overrides';
import { applyResources } from './resources';
import { VariantEntries } from './variantEntries';

interface CurationInput {
  concepts: readonly Concept[];
  /** The settings of the source that each concept came from. */
  settings: readonly SourceSettings[];
  indexOf: (id: string) => number | undefined;
  curations: readonly Curation[];
  report: ReportProblem;
}

export interface CurationSummary {
  /** The number of generated variants. */
  variants: number;
  overrides: number;
  conflicts: Conflicts;
  blocks: Block[];
}

/**
 * Builds the senses by key from the concepts' labels: applies automatic curation, generates
 * variants, and applies the user's overrides.
 */
export function curate(input: CurationInput): {
  senses: Map<string, Sense[]>;
  summary: CurationSummary;
} {
  const { concepts, settings, curations } = input;
  const lexicon = new Lexicon(concepts, settings);
  const log = new ConflictLog(input.report);
  const curating = startCurating(input, lexicon, log);

  addLabels(curating);
  applyResources(
    curations.filter((curation) => curation.action === 'resource'),
    curating,
  );
  const overrides = curations.filter((curation) => 'text' in curation);
  const variants = new VariantEntries(lexicon, new Set(overrides.map(({ text }) => keyOf(text))));
  lexicon.entries().forEach((entry) => variants.makeFor(entry));
  const blocks = applyOverrides(overrides, curating, variants);
  // Dropped ids are removed last, so that no override can bring them back.
  const dropped = new Set(
    curations.flatMap((curation) =>
      curation.action === 'dropIds' ? curating.conceptsOf(curation.ids, curation) : [],
    ),
  );
  if (dropped.size > 0) {
    lexicon.remove(lexicon.entries().filter(({ concept }) => dropped.has(concept)));
  }

  let variantCount = 0;
  for (const entries of lexicon.byKey.values()) {
    assignIdSets(entries, lexicon);
    log.inspect(entries, lexicon);
    for (const { origin } of entries) {
      variantCount += Number(origin === 'generated');
    }
  }
  const summary = {
    variants: variantCount,
    overrides: curations.length,
    conflicts: log.conflicts,
    blocks,
  };
  return { senses: lexicon.byKey, summary };
}

function startCurating(
  { concepts, indexOf }: CurationInput,
  lexicon: Lexicon,
  log: ConflictLog,
): Curating {
  const conceptsOf: Curating['conceptsOf'] = (ids, place) =>
    ids.flatMap((id) => {
      const index = indexOf(id);
      if (index === undefined || concepts[index].obsolete) {
        log.add(
          'obsolete',
          `${id} is ${index === undefined ? 'not in the knowledge base' : 'obsolete'}`,
          place,
        );
        return [];
      }
      return [index];
    });
  return { lexicon, log, conceptsOf };
}

function addLabels({ lexicon, log }: Curating): void {
  const capitalized = sourcesInCapitals(lexicon);
  lexicon.concepts.forEach((concept, index) => {
    const settings = lexicon.settings[index];
    for (const label of isUsable(concept) ? concept.labels : []) {
      const entry = entryOfLabel(label, lexicon.entryFor(index, label.text, 'source'));
      entry.caseSensitive &&= !(capitalized.has(settings) && /^\p{L}{4,}$/u.test(label.text));
      if (settings.autoCuration !== false && !entry.linkOnly && entry.confidence === 'PROBABLE') {
        autoCurate(entry);
        if (entry.linkOnly || entry.confidence !== 'PROBABLE') {
          const how = entry.linkOnly ? 'is not looked for' : 'is left for a person to confirm';
          log.add('heldBack', `"${label.text}" (${concept.id}) ${how}`);
        }
      }
      lexicon.add(entry);
    }
  });
}

function entryOfLabel(label: Label, entry: Entry): Entry {
  const { scope, language, ambiguous, withheld } = label;
  entry.caseSensitive ||= label.caseSensitive === true;
  entry.scope = scope;
  entry.mayBeEnglish = mayBeEnglish(language);
  entry.confidence = ambiguous ? 'POSSIBLE' : 'PROBABLE';
  entry.linkOnly = withheld === true;
  return entry;
}

/**
 * The sources that write even multi-word names in capitals. There, "GOUT" is a word, not a symbol.
 */
function sourcesInCapitals({ concepts, settings }: Lexicon): Set<SourceSettings> {
  const balance = new Map<SourceSettings, number>();
  concepts.forEach(({ name }, index) => {
    if (/\p{L}{4} \p{L}/u.test(name)) {
      // The balance is positive if over 90% of the names are in capitals.
      balance.set(
        settings[index],
        (balance.get(settings[index]) ?? 0) + (/\p{Ll}/u.test(name) ? -9 : 1),
      );
    }
  });
  return new Set([...balance].filter(([, sum]) => sum > 0).map(([source]) => source));
}

function assignIdSets(entries: Entry[], { concepts, settings }: Lexicon): void {
  const isFixed = ({ aggregation }: Entry) => aggregation === 'MODIFIED_BY_CURATION';
  const open = entries.some(isFixed) ? entries.filter((entry) => !isFixed(entry)) : entries;
  const firstFree = entries.reduce(
    (free, entry) => (isFixed(entry) ? Math.max(free, entry.idSet + 1) : free),
    0,
  );
  if (open.length > 0) {
    groupIds(open, concepts, settings[open[0].concept].grouping ?? 'crossReferences');
  }
  for (const entry of open) {
    entry.idSet += firstFree;
    entry.aggregation =
      entry.origin === 'curated' && !entry.isFinal ? 'MODIFIED_BY_CURATION' : entry.aggregation;
  }
}
