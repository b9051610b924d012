import path from 'node:path';
import { readCorpus } from '../../src/workspace/corpus/corpus';
import { collect, listener } from './core';
import { reported, summaries } from './summaries';
import { makeFolder } from './workspace';

/** Writes the files, and reads the paths, or else each of the files, as a corpus. */
export async function readFiles(files, options = {}, paths = Object.keys(files)) {
  const folder = makeFolder(files);
  const { problems, report } = listener();
  const absolute = paths.map((name) => path.join(folder, name));
  const documents = await collect(readCorpus(absolute, { ...options, report }));
  return {
    documents,
    texts: documents.map(({ id, text }) => [id, text]),
    mentions: documents.flatMap((each) => summaries(each).map((line) => `${each.id}: ${line}`)),
    errors: reported(problems.filter(({ severity }) => severity === 'error')),
    said: reported(problems),
  };
}

/** The options of `annotate`. */
export const AS_TEXTS = { acceptPlainText: true, textsOnly: true };
