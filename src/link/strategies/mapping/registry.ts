import type { MappingEntry } from '../settings';
import { confirmedMatch } from './confirmedMatch';
import { defaultLabel } from './defaultLabel';
import { exact } from './exact';
import type { MappingStrategy } from './strategy';
import { strongMatch } from './strongMatch';
import { symbolMatch } from './symbolMatch';
import { wholeToken } from './wholeToken';

export const MAPPING_STRATEGIES: Record<MappingEntry['strategy'], MappingStrategy> = {
  'default-label': defaultLabel,
  exact,
  'symbol-match': symbolMatch,
  'whole-token': wholeToken,
  'strong-match': strongMatch,
  'confirmed-match': confirmedMatch,
};

export const DEFAULT_MAPPING: Record<'symbolic' | 'nonSymbolic', MappingEntry[]> = {
  symbolic: [
    { strategy: 'default-label' },
    { strategy: 'exact' },
    { strategy: 'symbol-match' },
    { strategy: 'whole-token' },
    { strategy: 'strong-match' },
  ],
  nonSymbolic: [
    { strategy: 'default-label' },
    { strategy: 'exact' },
    { strategy: 'whole-token', classes: ['gene'] },
    { strategy: 'confirmed-match' },
  ],
};
