import { keyOf } from '../../text/words';
import { allowsCase } from '../sense';
import { blockOf, stillBlocked, type Block } from './blocks';
import type { ConflictLog } from './conflicts';
import type { CurationPlace, Override } from './curation';
import type { Entry, Lexicon } from './lexicon';
import type { VariantEntries } from './variantEntries';

type TextOverride = Extract<Override, { text: string }> & CurationPlace;

/** The state that is shared while overrides are applied. */
export interface Curating {
  lexicon: Lexicon;
  log: ConflictLog;
  /** The indexes of the concepts with these ids. An unknown id is logged and left out. */
  conceptsOf(ids: readonly string[], place: CurationPlace): number[];
}

/** Whether an entry belongs to the knowledge base that a curation is for. */
export function isInScope(
  { concept }: Entry,
  { source }: CurationPlace,
  lexicon: Lexicon,
): boolean {
  return source === undefined || lexicon.settings[concept].path === source;
}

/**
 * Applies overrides in order, so that a later one wins. An override affects the labels that match
 * its text, and their variants. Returns the blocks that remain in effect.
 */
export function applyOverrides(
  overrides: readonly TextOverride[],
  curating: Curating,
  variants: VariantEntries,
): Block[] {
  const { lexicon, log } = curating;
  /** For reporting contradictions: the override that last changed or removed each entry. */
  const changedBy = new Map<Entry, TextOverride>();
  const removedBy = new Map<string, TextOverride>();
  const blocks: Block[] = [];

  for (const override of overrides) {
    const { action, text } = override;
    const named = override.ids && curating.conceptsOf(override.ids, override);
    if (named?.length === 0) {
      continue;
    }
    const matching = lexicon
      .withKey(keyOf(text))
      .filter((entry) => isInScope(entry, override, lexicon) && appliesTo(override, entry));
    const targets = matching.filter(
      ({ concept }) => action === 'replace' || (named?.includes(concept) ?? true),
    );
    const withVariants = targets.flatMap((entry) => [entry, ...variants.of(entry)]);
    const before = describe(matching);
    const undo = (earlier: TextOverride | undefined) => {
      if (earlier) {
        log.add(
          'contradiction',
          `this undoes the "${earlier.action}" of "${earlier.text}" on line ${earlier.line}`,
          override,
        );
      }
    };

    if (action === 'linkOnly') {
      // An override that is scoped to one knowledge base blocks only that one's concepts.
      const own = override.source === undefined ? undefined : targets.map(({ concept }) => concept);
      blocks.push(blockOf(text, withVariants, named ?? own, lexicon));
    }
    if (action === 'drop') {
      undo(targets.map((entry) => changedBy.get(entry)).find(Boolean));
      targets.forEach(({ concept, key }) => removedBy.set(`${concept} ${key}`, override));
      lexicon.remove(withVariants);
    } else if (action === 'set') {
      withVariants.forEach((entry) => setHandling(entry, override));
    } else if (action === 'linkOnly' && targets.length > 0) {
      withVariants.forEach((entry) => (entry.linkOnly = true));
    } else {
      const unnamed = targets.filter(({ concept }) => !named?.includes(concept));
      undo(unnamed.map((entry) => changedBy.get(entry)).find(Boolean));
      lexicon.remove(withVariants);
      for (const concept of named ?? []) {
        const entry = curatedEntry(override, concept, targets, lexicon);
        undo(removedBy.get(`${concept} ${entry.key}`));
        changedBy.set(entry, override);
        lexicon.add(entry);
        variants.makeFor(entry);
      }
    }

    if (action === 'linkOnly' && !named && override.source === undefined) {
      // Such a block is useful even without a label: it also suppresses the other steps'
      // suggestions.
      continue;
    }
    if (targets.length === 0 && (action === 'drop' || action === 'set' || !named)) {
      log.add('obsolete', `"${text}" is not a label${named ? ' of these concepts' : ''}`, override);
    } else if (
      describe(lexicon.withKey(keyOf(text)).filter((entry) => appliesTo(override, entry))) ===
      before
    ) {
      log.add('superfluous', `"${text}" is like this already`, override);
    }
  }
  return blocks.map((block) => stillBlocked(block, lexicon));
}

/**
 * Whether an override applies to an entry. Dropping "all" does not affect the symbol "ALL"; only an
 * override that turns off case sensitivity applies across cases.
 */
function appliesTo(override: TextOverride, entry: Entry): boolean {
  return (
    allowsCase(entry, override.text) ||
    (override.action === 'set' && override.caseSensitive === false)
  );
}

function setHandling(
  entry: Entry,
  override: Extract<TextOverride, { action: 'set' | 'add' | 'replace' }>,
) {
  const { caseSensitive, confidence, text } = override;
  if (caseSensitive && entry.key === keyOf(text)) {
    entry.text = text;
  }
  entry.caseSensitive = caseSensitive ?? entry.caseSensitive;
  if (confidence !== undefined) {
    // An explicit confidence means that the label should be matched, even if automatic curation hid
    // it.
    entry.confidence = confidence;
    entry.linkOnly = false;
  }
}

function curatedEntry(
  override: TextOverride,
  concept: number,
  replaced: Entry[],
  lexicon: Lexicon,
): Entry {
  const entry = lexicon.entryFor(concept, override.text, 'curated');
  if (replaced.some((old) => old.concept === concept && old.scope === 'name')) {
    entry.scope = 'name';
  }
  if (override.action === 'add' || override.action === 'replace') {
    setHandling(entry, override);
  }
  entry.linkOnly = override.action === 'linkOnly';
  return entry;
}

/** A signature that is equal for lists of entries with the same concepts and matching behaviour. */
function describe(entries: readonly Entry[]): string {
  const lines = entries.map(
    ({ concept, caseSensitive, confidence, linkOnly }) =>
      `${concept} ${caseSensitive} ${confidence} ${linkOnly}`,
  );
  return [...new Set(lines)].sort().join();
}
