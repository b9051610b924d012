import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readCorpus } from '../../src/workspace/corpus/corpus';

export const MEDIC = 'medic/medic_06Jul2012.txt';

const CORPORA = [
  'bc5cdr/CDR_TrainingSet.PubTator.txt',
  'bc5cdr/CDR_DevelopmentSet.PubTator.txt',
  'bc5cdr/CDR_TestSet.PubTator.txt',
  'ncbi-disease/NCBItrainset_corpus.txt',
  'ncbi-disease/NCBIdevelopset_corpus.txt',
];

/** Each has its title on a line before it. By default they are about 2,200, in 3 MB. */
export async function readAbstracts(data: string, corpora = CORPORA): Promise<string[]> {
  const files = corpora.map((file) => path.join(data, file));
  const texts: string[] = [];
  for await (const { text } of readCorpus(files, { report: () => undefined })) {
    texts.push(text ?? '');
  }
  return texts;
}

/** CRAFT's full articles, in 3 MB. */
export function readArticles(data: string): string[] {
  return ['train', 'dev'].flatMap((split) => {
    const folder = path.join(data, 'craft', split, 'texts');
    return readdirSync(folder).map((name) => readFileSync(path.join(folder, name), 'utf8'));
  });
}
