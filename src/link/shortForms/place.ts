import type { Span } from '../../text/span';

export const PART_KINDS = [
  'surname',
  'first name',
  'outer names',
  'eponym',
  'agent',
  'beginning',
  'ending',
] as const;

export const PLACE_KINDS = ['abbreviated', ...PART_KINDS, 'acronym', 'implied'] as const;

/** Words that may be a shortened term. Finding them needs no concepts, so the prescan does it. */
export interface Place {
  kind: (typeof PLACE_KINDS)[number];
  span: Span;
  /** Where the text has the missing words. */
  evidence: Span[];
}
