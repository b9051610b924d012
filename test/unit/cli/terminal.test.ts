import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { distFolder } from '../../../scripts/lib/paths';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

const corpus = (id) => `1|t|Gout hurts.\n1|a|\n1\t0\t4\tGout\tDisease\t${id}\n\n`;

describe('exit codes', () => {
  const files = { 'gold.pubtator': corpus('D1'), 'run.pubtator': corpus('D2') };

  async function withoutReaders(command, cwd = makeFolder(files)) {
    const args = [path.join(distFolder, 'cli.js'), ...command.split(' ')];
    const child = spawn(process.execPath, args, { cwd });
    child.stdout.destroy();
    child.stderr.destroy();
    return (await once(child, 'exit'))[0];
  }

  it('fails a threshold although nobody reads the output', async () => {
    const command = 'evaluate gold.pubtator run.pubtator --fail-under strong_link_match=0.9';
    assert.equal(await withoutReaders(command), 1);
  });

  it('is 0 for a long conversion whose reader has gone', async () => {
    const many = Array.from({ length: 5000 }, (_, id) => corpus('D1').replaceAll(/^1/gm, `${id}`));
    const cwd = makeFolder({ 'long.pubtator': many.join('') });
    assert.equal(await withoutReaders('convert long.pubtator --to referent', cwd), 0);
  });

  for (const [where, fault] of [
    ['in a command', `process.stdout.write = () => { throw new TypeError('a bug'); };`],
    [
      'in a callback',
      `process.stdout.write = () => setImmediate(() => { throw new TypeError('a bug'); });`,
    ],
    ['in a promise', `process.stdout.write = () => void Promise.reject(new TypeError('a bug'));`],
  ]) {
    it(`is 3 for a fault ${where}, which is not laid on the input`, () => {
      const cwd = makeFolder({ ...files, 'fault.cjs': fault });
      const env = { NODE_OPTIONS: '--require ./fault.cjs' };
      const { status, stderr } = referent(['evaluate', 'gold.pubtator', 'gold.pubtator'], {
        cwd,
        env,
      });
      assert.equal(status, 3);
      assert.match(stderr, /a fault in Referent, not in your input[^]*a bug/);
    });
  }
});

describe("control characters in users' files", () => {
  // The second is the one-byte form of the same escape, which JSON.stringify leaves alone.
  const RED = '\x1b[31m\x9b31m';
  const files = {
    'terms.tsv': `id\tname\nD1\tgout ${RED}old\nD${RED}2\tgout ${RED}old\n`,
    'gold.pubtator': corpus('D1'),
    'run.pubtator': corpus(`D${RED}2`),
  };

  for (const command of [
    'kb terms.tsv --search gout',
    'kb terms.tsv --search gout --json',
    'kb terms.tsv --conflicts',
    'concepts --kb terms.tsv',
    'evaluate gold.pubtator run.pubtator --analyze',
    'agreement gold.pubtator run.pubtator --disagreements',
  ]) {
    it(`do not reach the terminal from ${command}`, () => {
      const { status, stdout, stderr } = referent(command.split(' '), { cwd: makeFolder(files) });
      assert.equal(status, 0);
      assert.match(stdout, /\[31m/);
      assert.doesNotMatch(stdout + stderr, /[^\P{Cc}\t\n]/u);
    });
  }

  it('keep their meaning in JSON, and their bytes in a converted file', () => {
    const cwd = makeFolder(files);
    const found = referent('kb terms.tsv --search gout --json'.split(' '), { cwd });
    assert.equal(JSON.parse(found.stdout).results[0].name, `gout ${RED}old`);
    const converted = referent('convert run.pubtator --to pubtator'.split(' '), { cwd });
    assert.equal(converted.stdout, files['run.pubtator']);
  });
});
