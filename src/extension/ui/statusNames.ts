import type { Status } from '../../model/mention';

/** Each status as users read it, with its icon and the id of its theme colour. */
export const STATUS_NAMES: Record<Status, { name: string; icon: string; color: string }> = {
  TO_DISAMBIGUATE: {
    name: 'Ambiguous',
    icon: 'circle-large-outline',
    color: 'referent.toDisambiguate',
  },
  SELECTED: { name: 'Suggested', icon: 'lightbulb', color: 'referent.selected' },
  REVIEWED: { name: 'Reviewed', icon: 'check', color: 'referent.reviewed' },
  NOT_SURE: { name: 'Not sure', icon: 'question', color: 'referent.notSure' },
  REJECTED: { name: 'Rejected', icon: 'circle-slash', color: 'descriptionForeground' },
};
