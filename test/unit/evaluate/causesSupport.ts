import { explainCorpora } from '../../../bench/causes/run';
import { collectCorpus } from '../../../src/evaluate/corpus';

/** In "a [cold|D1|Disease] day" the class is optional. An id that starts with NIL is a cluster. */
export function documentOf(source, id = 'd') {
  const mentions = [];
  let text = '';
  for (const [, plain, inner] of source.matchAll(/([^[]+)|\[(.*?)\]/g)) {
    const [words, link, className] = plain ? [plain] : inner.split('|');
    if (inner) {
      mentions.push({
        spans: [{ start: text.length, end: text.length + words.length }],
        className,
        status: 'SELECTED',
        link: link.startsWith('NIL')
          ? { kind: 'nil', cluster: link.slice(3) || undefined }
          : { kind: 'concepts', ids: [link] },
        meanings: [],
      });
    }
    text += words;
  }
  return { id, text, sections: [], mentions };
}

/** Each side is a marked-up text or a document. */
export async function explained(gold, systems, rules) {
  const corpusOf = (side) =>
    collectCorpus('', [typeof side === 'string' ? documentOf(side) : side]);
  return explainCorpora(await corpusOf(gold), await Promise.all(systems.map(corpusOf)), rules);
}
