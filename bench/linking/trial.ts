import { collectCorpus } from '../../src/evaluate/corpus';
import { evaluate } from '../../src/evaluate/evaluate';
import { currentIds } from '../../src/kb/idRules';
import { train } from '../../src/link/learning/train';
import type { Linker } from '../../src/link/linker';
import type { StepName } from '../../src/link/stepNames';
import type { Document } from '../../src/model/document';
import { linkedIds, type Mention } from '../../src/model/mention';
import { spansKey } from '../../src/text/span';
import { groupBy, sum } from '../../src/util/collections';

const CONFIDENCE_BINS = 10;

/** A linker, and the gold on which it is scored. */
export interface Trial {
  linker: Linker;
  gold: Document[];
  givenSpans?: boolean;
}

export function taught(linker: Linker, documents: Document[]): Linker {
  const examples = documents.map((document) => ({ document }));
  return linker.withModel(train(linker, examples));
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
  return {
    precision: rounded(precision),
    recall: rounded(recall),
    f1: rounded(fscore),
    'calibration error': rounded(calibrationError(linker, gold, output)),
  };
}

/**
 * The expected calibration error of the links: the gap between confidence and the share that is
 * right, in bins of equal width, weighted by their size. A link without a confidence counts as 1.
 */
function calibrationError({ resources }: Linker, gold: Document[], output: Document[]): number {
  const keyOf = (mention: Mention) =>
    `${spansKey(mention.spans)} ${currentIds(linkedIds(mention), resources).join()}`;
  const links = output.flatMap(({ mentions }, index) => {
    const right = new Set(gold[index].mentions.map(keyOf));
    return mentions
      .filter((mention) => linkedIds(mention).length > 0)
      .map((mention) => {
        const confidence = mention.provenance?.confidence ?? 1;
        return { confidence, excess: confidence - Number(right.has(keyOf(mention))) };
      });
  });
  const bins = groupBy(links, ({ confidence }) =>
    Math.min(CONFIDENCE_BINS - 1, Math.floor(confidence * CONFIDENCE_BINS)),
  );
  const gaps = [...bins.values()].map((bin) => Math.abs(sum(bin.map(({ excess }) => excess))));
  return sum(gaps) / links.length;
}

export function rounded(value: number): number {
  return Number(value.toFixed(3));
}
