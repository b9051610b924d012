// Corrects gold that is a text with a sidecar.
import type { Answer } from '../../evaluate/causes/types';
import { sameClass } from '../../evaluate/classes';
import { trimmedSpans } from '../../evaluate/trimSpans';
import { changedAttributes, isSameLink, linkOf, type GoldEdit } from '../../evaluate/fixes';
import { parseLink } from '../../formats/links';
import { isDecided, type Link } from '../../model/mention';
import { Anchors } from '../../text/anchor';
import { spansKey, type Span } from '../../text/span';
import type { AnnotatedFile, FileChange } from '../../annotations/annotatedFile';

/** Finds spans of the scored text in the current text. `places` must be in text order. */
export function placesIn(
  text: string,
  scoredText: string,
  places: readonly Span[][],
): (Span[] | undefined)[] {
  if (text === scoredText) {
    return [...places];
  }
  const scored = new Anchors(scoredText);
  return new Anchors(text)
    .place(places.map((spans) => scored.create(spans)))
    .map((placement) => placement?.spans);
}

/**
 * The change that applies an edit. Undefined if the words or their mentions have changed since they
 * were scored.
 */
export function sidecarChange(
  file: AnnotatedFile,
  { remove, add }: GoldEdit,
  { scoredText, author }: { scoredText: string; author?: string },
): FileChange | undefined {
  const text = file.currentText;
  const [oldSpans, newSpans] = [remove, add].map(
    (part) => part && placesIn(text, scoredText, [part.spans])[0],
  );
  const placeOf = (spans: Span[] = []) => spansKey(trimmedSpans(text, spans));
  const [atOld, atNew] = [oldSpans, newSpans].map((spans) =>
    spans ? file.placed.filter((one) => placeOf(one.spans) === placeOf(spans)) : [],
  );
  const replaced = atOld.filter(
    ({ record: { mention } }) =>
      mention.status !== 'REJECTED' && sameClass(mention.className, remove?.className),
  );
  // A suggestion or a rejection at the new span is not gold, and is replaced.
  const yielding = atNew.filter(
    ({ record: { mention } }) => !isDecided(mention) || mention.status === 'REJECTED',
  );
  const removed = [...new Set([...replaced, ...yielding])];
  const isAsScored =
    !remove || replaced.some(({ record }) => isShownAs(record.mention.link, remove));
  const isTaken = atNew.some((one) => !removed.includes(one) && !atOld.includes(one));
  if (!isAsScored || isTaken || (add && !newSpans)) {
    return undefined;
  }
  const { attributes, note, metadata } = removed.at(0)?.record.mention ?? {};
  const kept = { meanings: [], provenance: { author }, attributes, note, metadata };
  // Without a rejection, the editor would suggest a removed mention again.
  const added =
    add && newSpans
      ? file.track({
          ...kept,
          ...add,
          // A decision needs a link or a class.
          link: add.link ?? (add.className ? undefined : { kind: 'nil' }),
          attributes: changedAttributes(attributes, add.attributes),
          spans: newSpans,
          status: 'REVIEWED',
        })
      : file.track({ ...kept, spans: oldSpans ?? [], status: 'REJECTED' });
  return { file, removed, added: [added] };
}

/** The scores take an id such as -1 for NIL. */
function isShownAs(link: Link | undefined, answer: Answer): boolean {
  const reread = link?.kind === 'concepts' && link.ids.length === 1 ? parseLink(link.ids[0]) : link;
  return [link, reread].some((one) => isSameLink(one, linkOf(answer)));
}
