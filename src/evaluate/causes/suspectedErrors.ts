// Finds suspected errors in the gold. Each proposed correction is scored by weighing the evidence
// for it against the evidence for the gold as it is.
import { groupBy, sum } from '../../util/collections';
import type { Annotation } from '../annotations';
import { isAlternativeLabel } from './elevantMatches';
import type { Evidence } from './evidence';
import { goldWeightOf, type EvidenceItem } from './evidenceWeights';
import { add, phraseAt, reclass, relink, remove, respan, type Proposal } from './proposals';
import type { SpanRef } from './spanIndex';
import type { Correction } from './types';

/** The gold starts with this weight, and the evidence for the gold is multiplied by it. */
const GOLD_BIAS = 2;
const MIN_SCORE = 0.3;

export interface SuspectedError {
  at: SpanRef;
  gold?: Annotation;
  correction: Correction;
  /** From 0 to 1. Above 0.5, the evidence for the correction outweighs that for the gold. */
  score: number;
  evidence: string;
}

/**
 * Returns the suspected errors by `spanKey`, highest score first. They cover gold mentions and
 * spans that the gold may have missed.
 */
export function findSuspectedErrors(evidence: Evidence): Map<string, SuspectedError[]> {
  const suspectedErrors: SuspectedError[] = [];
  const addProposals = (proposals: Proposal[], at: SpanRef, gold?: Annotation) => {
    for (const { correction, evidenceItems, against, doubt } of proposals) {
      const support = sum(evidenceItems.map(({ weight }) => weight));
      const score = support / (support + GOLD_BIAS * doubt * (1 + against));
      if (score >= MIN_SCORE) {
        suspectedErrors.push({ at, gold, correction, score, evidence: sentenceOf(evidenceItems) });
      }
    }
  };
  for (const gold of evidence.gold.filter((one) => !isAlternativeLabel(one))) {
    const phrase = phraseAt(gold, evidence);
    const { words, term } = phrase;
    const goldPhrase = { at: gold, words, term, goldWeight: goldWeightOf(phrase, evidence) };
    for (const propose of [relink, respan, remove, reclass]) {
      addProposals(propose(goldPhrase, evidence), gold, gold);
    }
  }
  for (const gap of gaps(evidence)) {
    addProposals(add(phraseAt(gap, evidence), evidence), gap);
  }
  suspectedErrors.sort((a, b) => b.score - a.score);
  return groupBy(suspectedErrors, ({ at }) => at.spanKey);
}

function sentenceOf(evidenceItems: EvidenceItem[]): string {
  const weighted = evidenceItems.filter(({ weight }) => weight > 0);
  const clauses = weighted.map(({ describe }) => describe()).join('; ');
  return `${clauses[0].toUpperCase()}${clauses.slice(1)}.`;
}

/** Returns the spans outside all gold mentions that are either a gold term or a system mention. */
function gaps({ usage, systemAnnotations }: Evidence): Iterable<SpanRef> {
  const extras = systemAnnotations.filter((one) => usage.mentions.overlapping(one).length === 0);
  return new Map([...extras, ...usage.unmarked].map((at) => [at.spanKey, at])).values();
}
