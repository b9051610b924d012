import { spansKey } from '../../text/span';
import { compareText } from '../../text/strings';
import { answerOf, contextOf, type NameLink } from '../cases';
import type { PlaceFinder } from '../places';
import type { Doubt } from './doubts';
import type { GoldSuspect } from './types';

/** The strongest doubt at each place, the most likely mistake first. */
export function rankSuspects(
  doubts: Map<string, Doubt[]>,
  named: NameLink,
  places: PlaceFinder,
): GoldSuspect[] {
  return Array.from(doubts.values(), ([strongest]) => suspectOf(strongest, named, places)).sort(
    (a, b) => b.score - a.score || compareText(a.id, b.id),
  );
}

function suspectOf(doubt: Doubt, named: NameLink, places: PlaceFinder): GoldSuspect {
  const { at, gold, correction, score, evidence } = doubt;
  const { document } = at;
  const { spans } = at.mention;
  const shown = correction.kind === 'respan' ? [...spans, ...correction.spans] : spans;
  return {
    id: JSON.stringify([document.id, spansKey(spans), correction.kind]),
    documentId: document.id,
    spans,
    ...(gold && { gold: answerOf(gold, named) }),
    context: contextOf(document.text, shown),
    place: places.find(gold ?? { document, mention: { spans } }),
    score,
    evidence,
    correction,
  };
}
