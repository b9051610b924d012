import { align } from '../../src/evaluate/align';
import { prepareMentions } from '../../src/evaluate/prepare';
import { explain } from '../../src/evaluate/causes/explain';
import type { Explanation } from '../../src/evaluate/causes/types';
import type { Corpus } from '../../src/evaluate/corpus';
import type { KnowledgeBase } from '../../src/kb/knowledgeBase';

export function explainCorpora(
  gold: Corpus,
  corpora: Corpus[],
  rules: { knowledgeBase?: KnowledgeBase; ignorePrefixes?: boolean } = {},
): Explanation {
  const systems = corpora.map((corpus) => {
    const sides = prepareMentions(gold, corpus, rules);
    return { corpus, sides, pairs: align(sides) };
  });
  return explain({ gold, systems, knowledgeBase: rules.knowledgeBase, rules });
}
