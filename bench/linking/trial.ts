import path from 'node:path';
import { collectCorpus } from '../../src/evaluate/corpus';
import { evaluate } from '../../src/evaluate/evaluate';
import type { Linker } from '../../src/link/linker';
import type { StepName } from '../../src/link/stepNames';
import type { Document } from '../../src/model/document';
import { readCorpus } from '../../src/workspace/corpus/corpus';
import { loadVocabulary } from '../../src/workspace/vocabulary/vocabulary';

const context = { report: () => undefined, progress: () => undefined };

/** A linker, and the gold on which it is scored. */
export interface Trial {
  linker: Linker;
  gold: Document[];
  givenSpans?: boolean;
}

export async function loadLinker(data: string, file: string, nested = false): Promise<Linker> {
  const knowledgeBases = [{ path: path.join(data, file) }];
  return (await loadVocabulary({ knowledgeBases, matching: { nested } }, context)).linker;
}

/** A repeated document counts once. With a class, only its mentions are kept. */
export async function loadGold(data: string, file: string, only?: string): Promise<Document[]> {
  const documents = new Map<string, Document>();
  for await (const document of readCorpus([path.join(data, file)], context)) {
    const mentions = document.mentions.filter(({ className }) => !only || className === only);
    documents.set(document.id, { ...document, mentions });
  }
  return [...documents.values()];
}

export function withSteps(trial: Trial, steps: StepName[]): Trial {
  return { ...trial, linker: trial.linker.with({ settings: { steps } }) };
}

/** Exact span and exact concept set, after alternative ids. */
export async function score({ linker, gold, givenSpans }: Trial) {
  const output = gold.map((document) => {
    const given = givenSpans ? document.mentions.map(({ spans }) => ({ spans })) : undefined;
    return { ...document, mentions: linker.suggest(document, { given }) };
  });
  const { systems } = evaluate(
    await collectCorpus('gold', gold),
    [await collectCorpus('referent', output)],
    { knowledgeBase: linker.resources.knowledgeBase, measures: ['strong_link_match'], details: [] },
  );
  const { precision, recall, fscore } = systems[0].measures.strong_link_match;
  return { precision: rounded(precision), recall: rounded(recall), f1: rounded(fscore) };
}

export function rounded(value: number): number {
  return Number(value.toFixed(3));
}
