import { isDecided, linkedIds, type Mention } from '../../model/mention';
import { spansKey } from '../../text/span';
import { digestOf } from '../../util/digest';
import type { Corpus } from '../corpus';
import type { Correction } from '../corrections';

/** Changes when a gold mention does, but not with the order of the files or with notes. */
export function goldDigest({ documents }: Corpus, corrections: Correction[]): string {
  const digests = Array.from(documents, ([id, copies]) => {
    const mentions = copies.flatMap(({ mentions }) => mentions.map(describe));
    return digestOf([id, ...mentions.sort()].join('\n'));
  });
  // These corrections change no mention, but do change what matches it.
  const sameIds = corrections.flatMap((one) => (one.action === 'sameIds' ? one.ids.join('=') : []));
  return digestOf([...digests, ...sameIds].sort().join(), 16);
}

function describe(mention: Mention): string {
  const { spans, className, link, status } = mention;
  const target = link?.kind === 'nil' ? `NIL ${link.cluster ?? ''}` : linkedIds(mention).toSorted();
  return [spansKey(spans), className, target, isDecided(mention) && status].join('\t');
}
