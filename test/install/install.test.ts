// The command line and the library as a user installs them, away from the checkout.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isWindows, root } from '../../scripts/lib/paths';
import { run } from '../../scripts/lib/process';
import { copyExamples, makeFolder } from '../support/workspace';

const NPM = isWindows ? 'npm.cmd' : 'npm';

const PROGRAM = `
import { annotate, evaluate, loadKnowledgeBase, readDocuments, type Document } from 'referent';
const knowledgeBase = await loadKnowledgeBase('referent.json');
const system: Document[] = [];
for await (const document of readDocuments('evaluation/gold.pubtator')) {
  system.push(await annotate(document, knowledgeBase));
}
const { measures } = await evaluate('evaluation/gold.pubtator', system, { knowledgeBase });
// @ts-expect-error A score is no string, unless the types are missing.
const wrong: string = measures.strong_link_match.fscore;
console.log(wrong);
`;

const SOURCES = {
  'a tarball': () => {
    const folder = makeFolder();
    run(NPM, ['pack', '--loglevel=error', '--pack-destination', folder], { cwd: root });
    return path.join(folder, readdirSync(folder)[0]);
  },
  'the last commit, by its git URL': () => `git+${pathToFileURL(root)}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  describe(`installed from ${name}`, () => {
    let cwd;
    const output = (program, args) => {
      const env = { ...process.env, REFERENT_CACHE: path.join(cwd, 'cache') };
      return run(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
    };
    const referent = (line) => {
      const program = path.join(cwd, 'node_modules/.bin', isWindows ? 'referent.cmd' : 'referent');
      return output(program, line.split(' '));
    };

    before(() => {
      cwd = copyExamples();
      writeFileSync(path.join(cwd, 'package.json'), '{"private": true}');
      run(NPM, ['install', '--no-audit', '--no-fund', '--loglevel=error', source()], { cwd });
    });

    it('has the file of the second thread', () => {
      assert.ok(existsSync(path.join(cwd, 'node_modules/referent/dist/prescan.js')));
    });

    it('annotates and scores on the command line, and gives a typed program the same score', () => {
      referent('annotate evaluation/gold.pubtator -o run.jsonl');
      const scoring = 'evaluate evaluation/gold.pubtator run.jsonl --kb referent.json';
      const { systems } = JSON.parse(referent(`${scoring} --json --html report.html`));
      const fscore = systems[0].measures.strong_link_match.fscore;
      assert.ok(fscore > 0.5, `F1 is ${fscore}`);
      assert.match(readFileSync(path.join(cwd, 'report.html'), 'utf8'), /<script/);

      writeFileSync(path.join(cwd, 'program.mts'), PROGRAM);
      const tsc = require.resolve('typescript/bin/tsc');
      const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
      run(process.execPath, [tsc, ...flags, 'program.mts'], { cwd });
      assert.equal(Number(output(process.execPath, ['program.mjs'])), fscore);
    });
  });
}

describe('installed globally from git', () => {
  it('is still there once npm has removed its clone', () => {
    const prefix = makeFolder();
    const flags = ['--global', '--prefix', prefix, '--loglevel=error'];
    run(NPM, ['install', ...flags, `git+${pathToFileURL(root)}`], { cwd: prefix });
    const program = path.join(prefix, isWindows ? 'referent.cmd' : 'bin/referent');
    assert.match(run(program, ['--help'], { stdio: 'pipe' }), /^Usage: referent/);
  });
});
