// What can be known about a draft without training, and what it says about the link being right.
import { isSymbol } from '../kb/symbols';
import type { Draft, Resources, Work } from './work';

const WEIGHTS = { base: 1, symbol: -0.5, 'several words': 0.5 };

export type Evidence = keyof typeof WEIGHTS;

export function evidenceFinder(work: Work, _resources: Resources): (draft: Draft) => Evidence[] {
  return ({ spans }) => {
    const written = work.text.slice(spans[0].start, spans[spans.length - 1].end);
    const evidence: Evidence[] = ['base'];
    if (isSymbol(written)) {
      evidence.push('symbol');
    }
    if (written.includes(' ')) {
      evidence.push('several words');
    }
    return evidence;
  };
}

export function logOddsOf(evidence: readonly Evidence[]): number {
  return evidence.reduce((sum, name) => sum + WEIGHTS[name], 0);
}
