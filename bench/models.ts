// Runs real models: npm run bench:models -- DATA_FOLDER [ner | chat | embeddings]...
import { benchChat } from './models/chat';
import { benchEmbeddings } from './models/embeddings';
import { benchNer } from './models/ner';

const BENCHMARKS = new Map([
  ['ner', benchNer],
  ['chat', benchChat],
  ['embeddings', benchEmbeddings],
]);

async function main(data: string, names: string[]): Promise<void> {
  for (const [name, run] of BENCHMARKS) {
    if (names.length === 0 || names.includes(name)) {
      await run(data);
    }
  }
}

const [data, ...names] = process.argv.slice(2);
if (!data || !names.every((name) => BENCHMARKS.has(name))) {
  console.error('Usage: npm run bench:models -- DATA_FOLDER [ner | chat | embeddings]...');
  process.exitCode = 2;
} else {
  void main(data, names);
}
