import { linkedIds } from '../../model/mention';
import { spansKey } from '../../text/span';
import { compareText } from '../../util/strings';
import { linkKeyOf, type Annotation } from '../annotations';
import { answerOf, type NameLink } from '../cases';
import { contextOf } from '../context';
import type { PlaceFinder } from '../places';
import type { SuspectedError } from './suspectedErrors';
import type { Evidence } from './evidence';
import type { Correction, GoldSuspect } from './types';
import { termOf, wordsAt } from './wording';

/** Returns the best-scoring suspected error at each span, most likely first. */
export function rankSuspects(
  suspectedErrors: Map<string, SuspectedError[]>,
  { gold, systemAnnotations, concepts }: Evidence,
  places: PlaceFinder,
): GoldSuspect[] {
  // A correction is written into the gold, so convert canonical ids back to their written form.
  const written = new Map<string, Annotation>();
  for (const side of [systemAnnotations, gold]) {
    side.forEach((annotation) => written.set(annotation.linkKey, annotation));
  }
  const asWritten = (correction: Correction): Correction => {
    const example = 'ids' in correction && written.get(linkKeyOf(correction.ids));
    return example ? { ...correction, ids: linkedIds(example.mention) } : correction;
  };
  return Array.from(suspectedErrors.values(), ([strongest]) =>
    suspectOf(
      { ...strongest, correction: asWritten(strongest.correction) },
      concepts.named,
      places,
    ),
  ).sort((a, b) => b.score - a.score || compareText(a.id, b.id));
}

function suspectOf(suspected: SuspectedError, named: NameLink, places: PlaceFinder): GoldSuspect {
  const { at, gold, correction, score, evidence } = suspected;
  const { document } = at;
  const { spans } = at.mention;
  const shown = correction.kind === 'respan' ? [...spans, ...correction.spans] : spans;
  return {
    id: JSON.stringify([document.id, spansKey(spans), correction.kind]),
    documentId: document.id,
    spans,
    term: termOf(wordsAt(at)),
    ...(gold && { gold: answerOf(gold, named) }),
    context: contextOf(document.text, shown),
    place: places.find(gold ?? { document, mention: { spans } }),
    score,
    evidence,
    correction,
  };
}
