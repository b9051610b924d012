// Runs real models as suggesters: npm run bench:models -- DATA_FOLDER [ner | chat]...
import { benchChat } from './models/chat';
import { benchNer } from './models/ner';

const BENCHMARKS = new Map([
  ['ner', benchNer],
  ['chat', benchChat],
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
  console.error('Usage: npm run bench:models -- DATA_FOLDER [ner | chat]...');
  process.exitCode = 2;
} else {
  void main(data, names);
}
