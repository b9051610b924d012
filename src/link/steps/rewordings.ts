import { sensesOfWords } from '../candidates';
import { draftOn, newDraft, type Reading } from '../drafts';
import { interpret } from '../interpret';
import { sensesOfRewording } from '../lookalikes/labels';
import { haveSameStem, maySwap } from '../lookalikes/lexicon';
import { mayHaveSum, type StemIndex } from '../lookalikes/stemIndex';
import { isJoined, tokensOf, type Token } from '../tokens';
import type { Draft, Resources, Step } from '../work';

const MAX_STEMS = 7;

/** Finds labels whose words are in another order or form: "calcified falx" for "Falx calcification". */
export const findRewordings: Step = (work, resources) => {
  if (work.hasGivenSpans) {
    return;
  }
  const tokens = tokensOf(work);
  const found: Draft[] = [];
  for (const { from, to } of likelyRuns(tokens, resources.labelSearch.index)) {
    const span = { start: tokens[from].start, end: tokens[to - 1].end };
    if (!draftOn(work.drafts, span)) {
      const words = work.text.slice(span.start, span.end);
      const reading = readRewording(words, tokens.slice(from, to), resources);
      if (reading) {
        found.push(newDraft([span], words, reading));
      }
    }
  }
  work.drafts = work.drafts.concat(found);
};

/**
 * The runs of two or more distinct stems that may be a label's. Nearly every word starts some run,
 * so they are judged by the sum of their hashes alone, which lets a few wrong ones pass.
 */
function likelyRuns(tokens: Token[], index: StemIndex): { from: number; to: number }[] {
  const runs = [];
  for (let from = 0; from < tokens.length; from++) {
    if (!tokens[from].lexeme.isInLabels) {
      continue;
    }
    let sum = tokens[from].lexeme.hash;
    let stems = 1;
    for (let last = from + 1; stems < MAX_STEMS && last < tokens.length; last++) {
      const { lexeme } = tokens[last];
      const { stem } = lexeme;
      if ((stem !== '' && !lexeme.isInLabels) || !isJoined(tokens[last])) {
        break;
      }
      if (stem === '') {
        continue;
      }
      if (repeatsStem(tokens, from, last)) {
        break;
      }
      sum = (sum + lexeme.hash) | 0;
      stems++;
      let isLikely = mayHaveSum(index, sum);
      for (let swapped = from; swapped <= last && !isLikely; swapped++) {
        isLikely = maySwap(index, sum, tokens[swapped].lexeme);
      }
      if (isLikely) {
        runs.push({ from, to: last + 1 });
      }
    }
  }
  return runs;
}

function repeatsStem(tokens: Token[], from: number, last: number): boolean {
  for (let other = from; other < last; other++) {
    if (haveSameStem(tokens[other].lexeme, tokens[last].lexeme)) {
      return true;
    }
  }
  return false;
}

function readRewording(words: string, run: Token[], resources: Resources): Reading | undefined {
  const bag = run.map(({ stem }) => stem).filter((stem) => stem !== '');
  const senses = sensesOfRewording(resources, bag);
  // On the very words of a label, the matcher has had its say.
  if (senses.length === 0 || sensesOfWords(resources.knowledgeBase, words).length > 0) {
    return undefined;
  }
  const reading = interpret(resources.knowledgeBase, senses, words);
  const reason = `The words are a label in another order or form. ${reading.provenance?.reason ?? ''}`;
  return { ...reading, provenance: { matcher: 'rewording', ...reading.provenance, reason } };
}
