// Usage: keystrokes.ts DATA_FOLDER [--screenshots]
// Annotates ten abstracts in a real workbench and counts the keys. docs/contributing.md has the method.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { build } from '../scripts/build';
import { distFolder } from '../scripts/lib/paths';
import { runScript } from '../scripts/lib/process';
import { openWorkbench } from '../test/support/workbench';
import { makeFolder } from '../test/support/workspace';
import { Annotator, MOUSE_SELECTION_COST } from './keystrokes/annotator';
import { readAbstract, readConcepts } from './keystrokes/gold';

const ABSTRACTS = 10;

function evaluate(goldFile: string, folder: string) {
  const command = ['evaluate', goldFile, '.', '--fail-under', 'strong_all_match=1'];
  return spawnSync(process.execPath, [path.join(distFolder, 'cli.js'), ...command], {
    cwd: folder,
    encoding: 'utf8',
  });
}

function report({ tally }: Annotator, mentions: number): void {
  console.table(Object.fromEntries(tally));
  const keys = [...tally.values()].reduce((sum, kind) => sum + kind.keys, 0);
  console.log(`${keys} keys for ${mentions} gold mentions: ${(keys / mentions).toFixed(2)} each`);
  console.log(`A chord counts as one key, and a mouse selection as ${MOUSE_SELECTION_COST}.`);
}

runScript(async () => {
  const { values, positionals } = parseArgs({
    options: { screenshots: { type: 'boolean' } },
    allowPositionals: true,
  });
  assert.ok(positionals[0], 'Name the data folder: npm run bench:keystrokes -- FOLDER');
  const data = path.resolve(process.env.INIT_CWD ?? '.', positionals[0]);
  const medic = path.join(data, 'medic', 'medic_06Jul2012.txt');
  const blocks = readFileSync(path.join(data, 'ncbi-disease', 'NCBIdevelopset_corpus.txt'), 'utf8')
    .trim()
    .split(/\r?\n\r?\n/)
    .slice(0, ABSTRACTS);
  const conceptOf = readConcepts(readFileSync(medic, 'utf8'));
  const abstracts = blocks
    .map((block) => readAbstract(block, conceptOf))
    .sort((a, b) => a.file.localeCompare(b.file));
  const goldFile = path.join(makeFolder({ 'gold.txt': `${blocks.join('\n\n')}\n` }), 'gold.txt');
  const folder = makeFolder({
    'referent.json': JSON.stringify({ knowledgeBases: [{ path: path.basename(medic) }] }),
    [path.basename(medic)]: readFileSync(medic),
    ...Object.fromEntries(abstracts.map(({ file, text }) => [file, text])),
  });

  await build();
  const workbench = await openWorkbench({ folder, file: abstracts[0].file });
  let shots = 0;
  const annotator = new Annotator(workbench, async (name) => {
    await (values.screenshots && workbench.screenshot(`keystrokes-${++shots}-${name}`));
  });
  try {
    await workbench.page.locator('.statusbar-item', { hasText: 'decided' }).waitFor();
    for (const abstract of abstracts) {
      console.log(abstract.file);
      await annotator.annotate(abstract, abstract === abstracts[0]);
    }
  } catch (error) {
    console.error(`See ${await workbench.screenshot('keystrokes-failure')}`);
    throw error;
  } finally {
    await workbench.close();
  }
  const { status, stdout, stderr } = evaluate(goldFile, folder);
  console.log(stdout, stderr);
  report(annotator, abstracts.flatMap(({ gold }) => gold).length);
  assert.equal(status, 0, 'The sidecars differ from the gold. The outcomes above say how.');
});
