import { progressOver, type JobContext } from '../../util/jobContext';
import { keyOf } from '../../text/words';
import { isUsable, type Concept, type Label } from '../concept';
import type { ConceptTable } from '../conceptTable';
import type { LabelIndex } from '../labelIndex';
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

interface CurationInput extends JobContext {
  concepts: ConceptTable;
  /** The settings of the source that each concept came from. */
  settings: readonly SourceSettings[];
}

export interface CurationSummary {
  /** The number of generated variants. */
  variants: number;
  overrides: number;
  conflicts: Conflicts;
  blocks: Block[];
}

type IndexOf = (id: string) => number | undefined;

/**
 * Builds the label index from the concepts' labels: applies automatic curation, generates variants,
 * and applies the user's overrides.
 */
export class Curator {
  private readonly lexicon: Lexicon;
  private readonly log: ConflictLog;
  private readonly capitalized: Set<SourceSettings>;

  constructor(private readonly input: CurationInput) {
    this.lexicon = new Lexicon(input.concepts, input.settings);
    this.log = new ConflictLog(input.report);
    this.capitalized = sourcesInCapitals(input);
  }

  /** To be called for each concept, before `finish`. */
  addLabels(concept: Concept, index: number): void {
    const { lexicon, log } = this;
    const settings = lexicon.settings[index];
    const normalizer = lexicon.normalizerOf(index, concept);
    for (const label of isUsable(concept) ? concept.labels : []) {
      const entry = entryOfLabel(
        label,
        lexicon.entryFor(index, label.text, 'source', normalizer),
        settings,
      );
      entry.caseSensitive &&= !(this.capitalized.has(settings) && /^\p{L}{4,}$/u.test(label.text));
      if (settings.autoCuration !== false && !entry.linkOnly && entry.confidence === 'PROBABLE') {
        autoCurate(entry);
        if (entry.linkOnly || entry.confidence !== 'PROBABLE') {
          const how = entry.linkOnly ? 'is not looked for' : 'is left for a person to confirm';
          log.add('heldBack', `"${label.text}" (${concept.id}) ${how}`);
        }
      }
      lexicon.pack(entry);
    }
  }

  finish(
    curations: readonly Curation[],
    indexOf: IndexOf,
  ): { labels: LabelIndex; summary: CurationSummary } {
    const { lexicon, log } = this;
    const blocks = this.applyCurations(curations, startCurating(indexOf, lexicon, log));
    const revise = (entries: Entry[]) => {
      assignIdSets(entries, lexicon);
      log.inspect(entries, lexicon);
    };
    this.forEachKey('Finding ambiguous labels', (key) => lexicon.close(key, revise));
    const { labels, variants } = lexicon.table.finish(this.progressOverKeys('Sorting labels'));
    const summary = { variants, overrides: curations.length, conflicts: log.conflicts, blocks };
    return { labels, summary };
  }

  private applyCurations(curations: readonly Curation[], curating: Curating): Block[] {
    const { lexicon } = this;
    applyResources(
      curations.filter((curation) => curation.action === 'resource'),
      curating,
    );
    const overrides = curations.filter((curation) => 'text' in curation);
    const variants = new VariantEntries(lexicon, new Set(overrides.map(({ text }) => keyOf(text))));
    this.forEachKey('Making variants', (key) => {
      for (const entry of lexicon.peek(key)) {
        if (entry.origin !== 'generated') {
          variants.makeFor(entry);
        }
      }
    });
    const blocks = applyOverrides(overrides, curating, variants);
    // Dropped ids are removed last, so that no override can bring them back.
    const dropped = new Set(
      curations.flatMap((curation) =>
        curation.action === 'dropIds' ? curating.conceptsOf(curation.ids, curation) : [],
      ),
    );
    if (dropped.size > 0) {
      lexicon.remove(lexicon.entriesWhere(({ concept }) => dropped.has(concept)));
    }
    return blocks;
  }

  /** Visits the keys that there are now, and not those that the visits add. */
  private forEachKey(step: string, visit: (key: number) => void): void {
    const onKey = this.progressOverKeys(step);
    for (let key = 0, count = this.lexicon.table.keyCount; key < count; key++) {
      visit(key);
      onKey(key);
    }
  }

  private progressOverKeys(step: string) {
    return progressOver(this.input.progress, step, this.lexicon.table.keyCount);
  }
}

function startCurating(indexOf: IndexOf, lexicon: Lexicon, log: ConflictLog): Curating {
  const conceptsOf: Curating['conceptsOf'] = (ids, place) =>
    ids.flatMap((id) => {
      const index = indexOf(id);
      if (index === undefined || lexicon.concepts.isObsolete(index)) {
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

function entryOfLabel(label: Label, entry: Entry, { textLanguage }: SourceSettings): Entry {
  const { scope, language = textLanguage, ambiguous, withheld } = label;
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
function sourcesInCapitals({ concepts, settings }: CurationInput): Set<SourceSettings> {
  const balance = new Map<SourceSettings, number>();
  settings.forEach((source, index) => {
    balance.set(source, (balance.get(source) ?? 0) + concepts.voteOf(index));
  });
  return new Set([...balance].filter(([, sum]) => sum > 0).map(([source]) => source));
}

function assignIdSets(entries: Entry[], lexicon: Lexicon): void {
  const isFixed = ({ aggregation }: Entry) => aggregation === 'MODIFIED_BY_CURATION';
  const open = entries.some(isFixed) ? entries.filter((entry) => !isFixed(entry)) : entries;
  const firstFree = entries.reduce(
    (free, entry) => (isFixed(entry) ? Math.max(free, entry.idSet + 1) : free),
    0,
  );
  if (open.length > 0) {
    groupIds(open, lexicon, lexicon.settings[open[0].concept].grouping ?? 'crossReferences');
  }
  for (const entry of open) {
    entry.idSet += firstFree;
    entry.aggregation =
      entry.origin === 'curated' && !entry.isFinal ? 'MODIFIED_BY_CURATION' : entry.aggregation;
  }
}
