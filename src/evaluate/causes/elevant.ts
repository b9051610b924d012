import { compareMentions } from '../../model/mention';
import { groupBy } from '../../util/collections';
import type { Annotation, GoldAndSystem } from '../annotations';
import { categorize } from './elevantCategories';
import { isAlternativeLabel, judge, type Match, matchDocument } from './elevantMatches';
import { distinct, type Evidence } from './evidence';
import type { ElevantCategory, ElevantCounts, ElevantMode } from './types';

const MODES: ElevantMode[] = ['IGNORED', 'REQUIRED'];

interface ElevantResult {
  counts: Record<ElevantMode, ElevantCounts>;
  /** The categories of each error in IGNORED mode, by `spanKey`. */
  categories: Map<string, ElevantCategory[]>;
  /** The `spanKey` of each gold label for which the system found the alternative (child) labels. */
  foundInParts: Set<string>;
}

/** Scores one system and categorises its errors as ELEVANT does. */
export function scoreLikeElevant(sides: GoldAndSystem, evidence: Evidence): ElevantResult {
  const result: ElevantResult = {
    counts: { IGNORED: noCounts(), REQUIRED: noCounts() },
    categories: new Map(),
    foundInParts: new Set(),
  };
  const goldHasNil = sides.gold.some((one) => one.ids.length === 0 && !isAlternativeLabel(one));
  const [gold, system] = [sides.gold, sides.system].map((side) =>
    groupBy(side, ({ document }) => document.id),
  );
  // Work on one document at a time, so that its matches are short-lived and stay in the CPU cache.
  for (const id of new Set([...gold.keys(), ...system.keys()])) {
    const matches = matchesOf(gold.get(id) ?? [], system.get(id) ?? []);
    for (const mode of MODES) {
      const categorized = categorize(matches, { mode, evidence, goldHasNil });
      addVerdicts(result.counts[mode], matches, mode);
      addCategories(result.counts[mode], categorized.values());
      if (mode === 'IGNORED') {
        categorized.forEach((found, { subject }) => result.categories.set(subject.spanKey, found));
      }
    }
    matches
      .filter((match) => match.parts.length > 0 && judge(match, 'REQUIRED', 'linking').tp)
      .forEach(({ subject }) => result.foundInParts.add(subject.spanKey));
  }
  return result;
}

/** Returns one document's matches in text order. */
function matchesOf(gold: Annotation[], system: Annotation[]): Match[] {
  // Deduplicate parents and children separately: a child may have its parent's span and link.
  const labels = [
    ...distinct(gold.filter((one) => !isAlternativeLabel(one))),
    ...distinct(gold.filter(isAlternativeLabel)),
  ];
  return matchDocument(labels, distinct(system)).sort((a, b) =>
    compareMentions(a.subject.mention, b.subject.mention),
  );
}

function noCounts(): ElevantCounts {
  return { truePositives: 0, falsePositives: 0, falseNegatives: 0, categories: {} };
}

function addVerdicts(counts: ElevantCounts, matches: Match[], mode: ElevantMode): void {
  for (const match of matches) {
    const { tp, fp, fn } = judge(match, mode, 'linking');
    counts.truePositives += tp ? 1 : 0;
    counts.falsePositives += fp ? 1 : 0;
    counts.falseNegatives += fn ? 1 : 0;
    for (const part of match.parts) {
      counts.falsePositives += judge(part, mode, 'linking').fp ? 1 : 0;
    }
  }
}

function addCategories({ categories }: ElevantCounts, found: Iterable<ElevantCategory[]>): void {
  for (const ofMatch of found) {
    ofMatch.forEach((category) => (categories[category] = (categories[category] ?? 0) + 1));
  }
}
