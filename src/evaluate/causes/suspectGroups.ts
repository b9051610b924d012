import { groupBy } from '../../util/collections';
import type { GoldSuspect } from './types';

/** Groups ranked suspects by their words. Each group stands where its likeliest suspect did. */
export function groupSuspects(suspects: readonly GoldSuspect[]): GoldSuspect[][] {
  return [...groupBy(suspects, ({ term, id }) => term || id).values()];
}
