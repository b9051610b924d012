// Compares a small sentence encoder behind llama.cpp's server with the default, trigrams.
import assert from 'node:assert/strict';
import path from 'node:path';
import type { Linker } from '../../src/link/linker';
import type { LinkingSettings } from '../../src/link/settings';
import { DEFAULT_DISAMBIGUATION } from '../../src/link/strategies/disambiguation/registry';
import type { Document } from '../../src/model/document';
import { requireEmbeddings } from '../../src/workspace/vocabulary/embeddings';
import { ambiguousMentionsOf, tally } from '../linking/ambiguity';
import { loadCorpus, type Corpus } from '../linking/corpora';
import { score } from '../linking/trial';
import { withLlamaServer } from './llamaServer';
import { Project } from './project';

const MODEL = 'sentence-transformers/all-MiniLM-L6-v2';
const CORPORA = ['ncbi', 'bc5cdr', 'cells', 'anatomy'];
const PHRASE = 'Hereditary nonpolyposis colorectal cancer';
const NEAREST = { strategy: 'nearest-embedding' } as const;

type Embeddings = LinkingSettings['embeddings'];

export async function benchEmbeddings(data: string): Promise<void> {
  const project = new Project();
  process.env.REFERENT_CACHE = path.join(project.folder, '.cache');
  const printed = project.python('encoder_to_gguf.py', MODEL, 'model.gguf', PHRASE);
  await withLlamaServer(project, '--embeddings', async (address) => {
    await checkServer(address, JSON.parse(printed) as number[]);
    const table: Record<string, object> = {};
    for (const name of CORPORA) {
      const corpus = await loadCorpus(data, name);
      table[`${name}, trigrams`] = await measure(corpus, undefined);
      table[`${name}, encoder`] = await measure(corpus, { url: `${address}/v1`, model: MODEL });
    }
    console.log(
      `${MODEL}: link F1 on the development sets, and right / wrong / open of the ambiguous mentions`,
    );
    console.table(table);
  });
}

async function checkServer(address: string, expected: number[]): Promise<void> {
  const body = JSON.stringify({ input: [PHRASE] });
  const response = await fetch(`${address}/v1/embeddings`, { method: 'POST', body });
  const { data } = (await response.json()) as { data: { embedding: number[] }[] };
  const cosine = data[0].embedding.reduce((sum, value, at) => sum + value * expected[at], 0);
  assert.ok(cosine > 0.999, `the server's vector differs from that of Transformers: ${cosine}`);
}

async function measure({ linker, development, training }: Corpus, embeddings: Embeddings) {
  const linkerWith = (disambiguation: LinkingSettings['disambiguation']) =>
    requireEmbeddings(linker.with({ settings: { embeddings, disambiguation } }), { trust: true });
  const last = await linkerWith([...DEFAULT_DISAMBIGUATION, NEAREST]);
  const alone = await linkerWith([NEAREST]);
  const cases = ambiguousMentionsOf(linker, [...training, ...development]);
  await fetchVectors(last, development, false);
  await fetchVectors(last, development, true);
  await fetchVectors(
    alone,
    cases.map(({ document }) => document),
    false,
  );
  return {
    F1: (await score({ linker: last, gold: development })).f1,
    'F1, given spans': (await score({ linker: last, gold: development, givenSpans: true })).f1,
    'nearest-embedding alone': tally(cases, (one) => one.linksIn(alone.suggest(one.document))),
  };
}

/** After this, `suggest` has all the vectors that it needs for these documents. */
async function fetchVectors(linker: Linker, documents: Document[], hasGivenSpans: boolean) {
  for (const document of documents) {
    const given = hasGivenSpans ? document.mentions.map(({ spans }) => ({ spans })) : undefined;
    await linker.suggestWithEmbeddings(document, { given });
  }
}
