import type { Status } from '../model/mention';

/** Each status as users read it, with its icon. */
export const STATUS_NAMES: Record<Status, { name: string; icon: string }> = {
  TO_DISAMBIGUATE: { name: 'Ambiguous', icon: 'circle-large-outline' },
  SELECTED: { name: 'Suggested', icon: 'lightbulb' },
  REVIEWED: { name: 'Reviewed', icon: 'check' },
  NOT_SURE: { name: 'Not sure', icon: 'question' },
  REJECTED: { name: 'Rejected', icon: 'circle-slash' },
};
