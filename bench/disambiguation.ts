// Measures the strategies on ambiguous mentions: npm run bench:disambiguation -- DATA_FOLDER
import { DEFAULT_DISAMBIGUATION } from '../src/link/strategies/disambiguation/registry';
import type { DisambiguationEntry } from '../src/link/strategies/settings';
import { ambiguousMentionsOf, tally } from './linking/ambiguity';
import { loadCorpus } from './linking/corpora';

const CORPORA = ['ncbi', 'bc5cdr', 'cells', 'anatomy'];

function chainsToCompare(): Record<string, DisambiguationEntry[]> {
  const chains = { default: DEFAULT_DISAMBIGUATION };
  const names = new Set(DEFAULT_DISAMBIGUATION.map(({ strategy }) => strategy));
  const ablations = [...names].map((name) => {
    const chain = DEFAULT_DISAMBIGUATION.filter(({ strategy }) => strategy !== name);
    return [`without ${name}`, chain] as const;
  });
  const rest = DEFAULT_DISAMBIGUATION.filter(
    ({ strategy }) => strategy !== 'hierarchy' && strategy !== 'gilda-tf-idf',
  );
  return {
    ...chains,
    ...Object.fromEntries(ablations),
    'without hierarchy and gilda-tf-idf': rest,
  };
}

async function main(data: string): Promise<void> {
  const table: Record<string, Record<string, string>> = {};
  const add = (row: string, corpus: string, cell: string) =>
    (table[row] = { ...table[row], [corpus]: cell });
  for (const name of CORPORA) {
    const { linker, training, development } = await loadCorpus(data, name);
    const cases = ambiguousMentionsOf(linker, [...training, ...development]);
    add(
      'first candidate',
      name,
      tally(cases, ({ first }) => first.map((id) => [id])),
    );
    for (const [row, disambiguation] of Object.entries(chainsToCompare())) {
      const changed = linker.with({ settings: { disambiguation } });
      add(
        row,
        name,
        tally(cases, (one) => one.linksIn(changed.suggest(one.document))),
      );
    }
  }
  console.log('Right / wrong / left open, of the gold mentions with several candidates');
  console.table(table);
}

const data = process.argv.at(2);
if (data === undefined) {
  console.error('Usage: npm run bench:disambiguation -- DATA_FOLDER');
  process.exitCode = 2;
} else {
  void main(data);
}
