import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { filesOfSources } from '../../../src/kb/releases';
import { parseConfig } from '../../../src/workspace/config/config';
import { checkOutput } from '../../../src/workspace/corpus/protectedFiles';
import { referent } from '../../support/cli';
import { atom, lines } from '../../support/releases';
import { makeFolder } from '../../support/workspace';

const typeRow = (name) => lines(`C9900001|T047|B2.2.1.2.1|${name}|AT1|256|`);
const FILES = {
  'META/MRCONSO.RRF': lines(atom('C9900001', 'Glass Lung')),
  'META/MRSTY.RRF': typeRow('Finding'),
  'META/notes.json': '{}',
};
const ANNOTATE = ['annotate', '--text', 'glass lung', '--kb', 'META/MRCONSO.RRF'];

describe('the files beside a knowledge base', () => {
  it('are the ones that its reader opens', async () => {
    const folder = makeFolder({ ...FILES, 'META/terms.csv': 'id,name\n1,gout\n' });
    const namesOf = async (file) =>
      (await filesOfSources([{ path: path.join(folder, 'META', file) }])).map((each) =>
        path.basename(each),
      );
    assert.deepEqual(await namesOf('MRCONSO.RRF'), ['MRCONSO.RRF', 'MRSTY.RRF']);
    assert.deepEqual(await namesOf('terms.csv'), ['terms.csv']);
  });

  it('outdate the cache when they change or go', () => {
    const cwd = makeFolder(FILES);
    const types = path.join(cwd, 'META/MRSTY.RRF');
    const classFound = () =>
      /Finding|Symptom/.exec(referent(ANNOTATE, { cwd }).stdout)?.[0] ?? 'none';
    const found = [classFound()];
    writeFileSync(types, typeRow('Symptom'));
    found.push(classFound());
    rmSync(types);
    assert.deepEqual([...found, classFound()], ['Finding', 'Symptom', 'none']);
  });

  it('are not replaced by the output of a run that reads them', () => {
    const cwd = makeFolder(FILES);
    const { status, stderr } = referent([...ANNOTATE, '-o', 'META/MRSTY.RRF'], { cwd });
    assert.match(`${status} ${stderr}`, /^2 .*MRSTY.RRF is an input/);
    assert.equal(readFileSync(path.join(cwd, 'META/MRSTY.RRF'), 'utf8'), FILES['META/MRSTY.RRF']);
  });

  it('are not replaced by any output in their project', async () => {
    const folder = makeFolder({
      ...FILES,
      'referent.json': '{"knowledgeBases": [{"path": "META/MRCONSO.RRF"}]}',
    });
    const check = (name) => checkOutput(path.join(folder, 'META', name), { inputs: [] });
    await assert.rejects(check('MRSTY.RRF'), /this is a knowledge base/);
    await check('notes.json');
  });

  it('are no texts', () => {
    const files = [
      'a.txt',
      'data/Readme.txt',
      'data/texts/b.txt',
      'sct2_Concept_Snapshot_INT_20310131.txt',
      'admin1CodesASCII.txt',
    ];
    const textsWith = (source, include?) => {
      const config = parseConfig(
        path.resolve('project/referent.json'),
        JSON.stringify({ knowledgeBases: [{ path: source }], include }),
      );
      return files.filter((file) => config.covers(path.resolve('project', file)));
    };
    assert.deepEqual(textsWith('data'), ['a.txt']);
    assert.deepEqual(textsWith('data', ['data/texts/*.txt']), ['data/texts/b.txt']);
    assert.deepEqual(textsWith('.'), files.slice(0, 3));
  });
});
