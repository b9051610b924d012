import { appendFileSync, createReadStream, rmSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { CLI, runNode } from '../measure';

export interface Corpus {
  file: string;
  size: number;
}

/** As PubTator without annotations. The abstracts come round again until there are enough. */
export function writeCorpus(abstracts: string[], size: number, scratch: string): Corpus {
  const file = path.join(scratch, `${size}.pubtator`);
  for (let first = 0; first < size; first += abstracts.length) {
    const records = abstracts.slice(0, size - first).map((text, index) => {
      const [title, abstract = ''] = text.split('\n');
      return `${first + index}|t|${title}\n${first + index}|a|${abstract}\n\n`;
    });
    appendFileSync(file, records.join(''));
  }
  return { file, size };
}

/** Times `referent annotate`, and counts the mentions that it wrote. */
export async function runAnnotate({ file, size }: Corpus, options: string[], scratch: string) {
  const out = path.join(scratch, 'annotated.jsonl');
  const run = runNode([CLI, 'annotate', file, ...options, '-o', out], scratch);
  let [documents, mentions] = [0, 0];
  for await (const line of createInterface(createReadStream(out, 'latin1'))) {
    documents++;
    mentions += line.split('"spans":').length - 1;
  }
  rmSync(out);
  if (documents !== size) {
    throw new Error(`Of ${size} abstracts, annotate gave ${documents}.`);
  }
  return { ...run, mentions };
}
