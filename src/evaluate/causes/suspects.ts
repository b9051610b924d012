import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { type Span, spansKey } from '../../text/span';
import { compareText } from '../../text/strings';
import type { Annotation } from '../annotations';
import { answerOf, contextOf, type NameOf } from '../cases';
import type { PlaceFinder } from '../places';
import type { Doubt } from './doubts';
import { locationKey } from './spanIndex';
import type { GoldSuspect } from './types';

/** The strongest doubt at each place, the most likely mistake first. */
export function rankSuspects(
  doubts: Map<string, Doubt[]>,
  nameOf: NameOf,
  places: PlaceFinder,
): GoldSuspect[] {
  return [...doubts.values()]
    .map(([{ document, spans, gold, correction, score, evidence }]) => ({
      id: JSON.stringify([document.id, spansKey(spans), correction.kind]),
      documentId: document.id,
      spans,
      ...(gold && { gold: answerOf(gold, nameOf) }),
      context: contextOf(
        document.text,
        correction.kind === 'respan' ? [...spans, ...correction.spans] : spans,
      ),
      place: places.find(gold ?? unmarked(document, spans)),
      score,
      evidence,
      correction,
    }))
    .sort((a, b) => b.score - a.score || compareText(a.id, b.id));
}

function unmarked(document: Document, spans: Span[]): Annotation {
  const mention: Mention = { spans, status: 'TO_DISAMBIGUATE', meanings: [] };
  return { document, mention, spanKey: locationKey({ document, mention }), ids: [] };
}
