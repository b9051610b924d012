import type { Metadata } from '../../model/mention';
import type { CountLoss } from '../format';

/** A writer gives back its own namespace, if it has one for this kind of thing, and no other. */
export function loseOtherMetadata(
  metadata: Metadata | undefined,
  ownNamespace: string | undefined,
  lose: CountLoss,
): void {
  if (Object.keys(metadata ?? {}).some((namespace) => namespace !== ownNamespace)) {
    lose('metadata records of other formats');
  }
}
