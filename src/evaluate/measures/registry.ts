// Every measure is defined here as `aggregator:filter:key`. To add one, add an entry to
// `NAMED_MEASURES`. If it needs a new way of counting, also add an entry to `AGGREGATORS`.

import {
  bCubed,
  contingencyOf,
  entityCeaf,
  mentionCeaf,
  muc,
  pairwise,
  pairwiseNegative,
  type Contingency,
} from './clustering';
import { overlap, type Coverage } from './overlap';
import type { Field, Filter, Rows } from './rows';
import type { Counts } from './score';
import { sets, type TypeWeights } from './sets';

/** A way of counting matches between gold rows and system rows. */
interface Aggregator {
  /** Returns one set of counts, or two for BLANC, whose ratios are averaged. */
  count(rows: Rows, fields: readonly Field[], typeWeights?: TypeWeights): Counts[];
  /** Whether the counts of separate documents add up to the total, which resampling requires. */
  addsUp: boolean;
  /** Whether the aggregator gives partial credit, which neleval prints with decimals. */
  isFractional: boolean;
}

function ofClusters(
  counters: ((table: Contingency) => Counts)[],
  isFractional = false,
): Aggregator {
  const count: Aggregator['count'] = (rows, fields) => {
    const table = contingencyOf(rows, fields);
    return counters.map((counter) => counter(table));
  };
  return { count, addsUp: false, isFractional };
}

function ofOverlap(recall: Coverage, precision: Coverage): Aggregator {
  return {
    count: (rows, fields) => [overlap(rows, fields, recall, precision)],
    addsUp: true,
    isFractional: true,
  };
}

export const AGGREGATORS = new Map<string, Aggregator>([
  ['sets', { count: (...given) => [sets(...given)], addsUp: true, isFractional: false }],
  ['overlap-maxmax', ofOverlap('max', 'max')],
  ['overlap-maxsum', ofOverlap('max', 'sum')],
  ['overlap-summax', ofOverlap('sum', 'max')],
  ['overlap-sumsum', ofOverlap('sum', 'sum')],
  ['muc', ofClusters([muc])],
  ['b_cubed', ofClusters([bCubed], true)],
  ['mention_ceaf', ofClusters([mentionCeaf])],
  ['entity_ceaf', ofClusters([entityCeaf], true)],
  ['pairwise', ofClusters([pairwise])],
  ['pairwise_negative', ofClusters([pairwiseNegative])],
  ['blanc', ofClusters([pairwise, pairwiseNegative])],
]);

export const FILTERS = new Map<string, Filter>([
  ['is_linked', ({ mention }) => mention.link?.kind === 'concepts'],
  ['is_nil', ({ mention }) => mention.link?.kind === 'nil'],
]);

const TAGGING = {
  strong_mention_match: 'sets::span',
  strong_typed_mention_match: 'sets::span+type',
  strong_linked_mention_match: 'sets:is_linked:span',
  strong_link_match: 'sets:is_linked:span+kbid',
  strong_nil_match: 'sets:is_nil:span',
  strong_all_match: 'sets::span+kbid',
  strong_typed_link_match: 'sets:is_linked:span+type+kbid',
  strong_typed_nil_match: 'sets:is_nil:span+type',
  strong_typed_all_match: 'sets::span+type+kbid',
  entity_match: 'sets:is_linked:docid+kbid',
};

const COREFERENCE = {
  muc: 'muc::span',
  b_cubed: 'b_cubed::span',
  b_cubed_plus: 'b_cubed::span+kbid',
  entity_ceaf: 'entity_ceaf::span',
  mention_ceaf: 'mention_ceaf::span',
  mention_ceaf_plus: 'mention_ceaf::span+kbid',
  typed_mention_ceaf: 'mention_ceaf::span+type',
  typed_mention_ceaf_plus: 'mention_ceaf::span+type+kbid',
  pairwise: 'pairwise::span',
};

export const NAMED_MEASURES = new Map(
  Object.entries({ ...TAGGING, ...COREFERENCE, blanc: 'blanc::span' }),
);

const TAC09 = ['strong_link_match', 'strong_nil_match', 'strong_all_match'];
const TAC11 = [...TAC09, 'b_cubed', 'b_cubed_plus'];

/** neleval's groups of measures. As there, "all" does not include BLANC. */
export const MEASURE_GROUPS = new Map([
  ['all', Object.keys({ ...TAGGING, ...COREFERENCE })],
  ['all-tagging', Object.keys(TAGGING)],
  ['all-coref', Object.keys(COREFERENCE)],
  ['tac09', TAC09],
  ['tac11', TAC11],
  [
    'tac14',
    [
      ...TAC11,
      'strong_mention_match',
      'strong_typed_mention_match',
      'strong_typed_all_match',
      'mention_ceaf',
      'typed_mention_ceaf',
    ],
  ],
]);
