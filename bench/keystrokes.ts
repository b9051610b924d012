// Usage: keystrokes.ts DATA_FOLDER [CORPUS...] [--texts N] [--training] [--in-order] [--workbench]
// Counts the keys of a simulated annotator. docs/contributing.md has the method.
import assert from 'node:assert/strict';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { runScript } from '../scripts/lib/process';
import { KnowledgeBase } from '../src/kb/knowledgeBase';
import { SearchIndex } from '../src/kb/searchIndex';
import { keyOfLink } from '../src/link/choices';
import type { Mention } from '../src/model/mention';
import { spansKey } from '../src/text/span';
import { sum } from '../src/util/collections';
import { QUIET } from '../src/util/jobContext';
import { compileForEditor } from '../src/workspace/vocabulary/vocabulary';
import { Annotator } from './keystrokes/annotator';
import { goldTextsOf, type GoldText } from './keystrokes/gold';
import { Project } from './keystrokes/project';
import { CORPORA, loadGold } from './linking/corpora';

const TARGET = 1.5;

const { values: options, positionals } = parseArgs({
  options: {
    texts: { type: 'string' },
    training: { type: 'boolean' },
    'in-order': { type: 'boolean' },
    workbench: { type: 'boolean' },
  },
  allowPositionals: true,
});

/** Every stored mention must be a rejection or one of the gold's, and none may be missing. */
function assertIsGold(stored: Mention[][], texts: GoldText[]): void {
  const describe = ({ spans, link }: Pick<Mention, 'spans' | 'link'>) =>
    `${spansKey(spans)} ${link ? keyOfLink(link) : 'open'}`;
  texts.forEach(({ path: name, gold }, index) => {
    const marked = stored[index].filter(({ status }) => status !== 'REJECTED');
    assert.ok(
      marked.every(({ status }) => status === 'REVIEWED'),
      `${name} has open mentions`,
    );
    assert.deepEqual(
      marked.map(describe).sort(),
      gold.map(describe).sort(),
      `${name} is not the gold`,
    );
  });
}

async function measure(data: string, name: string): Promise<void> {
  const corpus = CORPORA[name];
  const source = path.join(data, corpus.knowledgeBase);
  const settings = { knowledgeBases: [{ path: source }] };
  const compiled = await compileForEditor(settings, QUIET);
  const knowledgeBase = new KnowledgeBase(compiled.knowledgeBase, settings.knowledgeBases);
  const vocabulary = { knowledgeBase, searchIndex: new SearchIndex(compiled.searchIndex) };
  const split = (options.training && corpus.training) || corpus.development;
  const documents = await loadGold(path.join(data, split), corpus.className);
  const texts = goldTextsOf(documents.slice(0, Number(options.texts ?? Infinity)), knowledgeBase);

  const project = new Project({ compiled, settings }, texts);
  const annotator = new Annotator(project, vocabulary, texts);
  await annotator.annotate({ byWord: !options['in-order'] });
  assertIsGold(
    project.files.map((file) => file.mentions()),
    texts,
  );

  const { byWork, inputs, keys } = annotator.tally;
  const mentions = sum(texts.map(({ gold }) => gold.length));
  console.table(Object.fromEntries(byWork));
  console.log(
    `${name}: ${keys} keys for ${mentions} mentions in ${texts.length} texts, ` +
      `${(keys / mentions).toFixed(2)} each. The target is ${TARGET}.`,
  );
  if (options.workbench) {
    const { replay } = await import('./keystrokes/workbench.js');
    assertIsGold(await replay(source, texts, inputs), texts);
    console.log('The same keys give the gold in the real workbench.');
  }
}

runScript(async () => {
  const [folder, ...names] = positionals;
  assert.ok(folder, 'Name the data folder: npm run bench:keystrokes -- FOLDER');
  assert.ok(!(options.workbench && options['in-order']), '--workbench starts with Review by Word');
  for (const name of names.length > 0 ? names : ['ncbi', 'cells', 'anatomy']) {
    assert.ok(name in CORPORA, `Name one of the corpora ${Object.keys(CORPORA).join(', ')}`);
    await measure(path.resolve(process.env.INIT_CWD ?? '.', folder), name);
  }
});
