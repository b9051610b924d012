import { AGGREGATORS, FILTERS, MEASURE_GROUPS, NAMED_MEASURES } from './registry';
import { FIELDS, filterRows, type Field, type Rows } from './rows';
import { meanScore, scoreOf, sumCounts, type Counts, type Score } from './score';
import type { TypeWeights } from './sets';

export interface Measure {
  name: string;
  /** Whether counts add up over documents, so that documents can be resampled. */
  addsUp: boolean;
  isFractional: boolean;
  count(rows: Rows): Counts[];
}

export class UnknownMeasure extends Error {}

/**
 * Resolves measure names, group names and `aggregator:filter:key` definitions to distinct measures,
 * sorted by name.
 */
export function parseMeasures(requested: readonly string[], typeWeights?: TypeWeights): Measure[] {
  const names = new Set(requested.flatMap((name) => MEASURE_GROUPS.get(name) ?? name));
  return [...names].sort().map((name) => parseMeasure(name, typeWeights));
}

function refuse(what: string, known: Iterable<string>): UnknownMeasure {
  return new UnknownMeasure(`${what}; use ${[...known].join(', ')}`);
}

/** Splits a measure into its aggregator, filter and key fields. Throws `UnknownMeasure`. */
export function definitionOf(name: string) {
  const parts = (NAMED_MEASURES.get(name) ?? name).split(':');
  if (parts.length !== 3) {
    throw refuse(`"${name}" is not a measure`, [
      ...NAMED_MEASURES.keys(),
      ...MEASURE_GROUPS.keys(),
      'or aggregator:filter:key',
    ]);
  }
  const [aggregator, filter, key] = parts;
  return { aggregator, filter, fields: key.split('+') as Field[] };
}

function parseMeasure(name: string, typeWeights?: TypeWeights): Measure {
  const { aggregator: aggregatorName, filter: filterName, fields } = definitionOf(name);
  const aggregator = AGGREGATORS.get(aggregatorName);
  const filter = FILTERS.get(filterName);
  if (!aggregator) {
    throw refuse(`"${aggregatorName}" is not an aggregator`, AGGREGATORS.keys());
  }
  if (!filter && filterName !== '' && filterName !== 'None') {
    throw refuse(`"${filterName}" is not a filter`, [...FILTERS.keys(), 'or none']);
  }
  if (!fields.every((field) => FIELDS.includes(field))) {
    throw refuse(`"${fields.join('+')}" is not a key`, [...FIELDS, 'joined by +']);
  }
  const isWeighted =
    typeWeights !== undefined && aggregatorName === 'sets' && fields.includes('type');
  return {
    name,
    addsUp: aggregator.addsUp && (fields.includes('span') || fields.includes('docid')),
    isFractional: aggregator.isFractional || isWeighted,
    count(rows) {
      return aggregator.count(filter ? filterRows(rows, filter) : rows, fields, typeWeights);
    },
  };
}

/**
 * Turns a measure's counts into a score. BLANC has two sets of counts: their ratios are averaged,
 * except one for which the gold has no pairs, and their counts are summed.
 */
export function scoreParts(parts: readonly Counts[]): Score {
  if (parts.length === 1) {
    return scoreOf(parts[0]);
  }
  const inGold = parts.filter(({ rtp, fn }) => rtp + fn > 0);
  const { precision, recall, fscore } = meanScore(
    (inGold.length > 0 ? inGold : parts).map(scoreOf),
  );
  return { ...sumCounts(parts), precision, recall, fscore };
}

export function scoreMeasures(rows: Rows, measures: readonly Measure[]): Record<string, Score> {
  return Object.fromEntries(
    measures.map((measure) => [measure.name, scoreParts(measure.count(rows))]),
  );
}
