import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { brat } from '../../src/formats/brat';
import { Input } from '../../src/io/input';
import { collect, listener, writeAs } from '../support/core';

const fileOf = (name) => path.join(process.env.REFERENT_DATA, 'brat', `${name}.ann`);

async function read(name) {
  const { problems, report } = listener();
  const [document] = await collect(brat.read(await Input.fromFile(fileOf(name), { report })));
  assert.deepEqual(problems, []);
  return document;
}

describe('brat corpora', () => {
  const nullLinks = { 1130: 3, 1135: 22, 1136: 39, '113534_text': 0 };
  for (const [name, count] of Object.entries(nullLinks)) {
    it(`reads the NULL links of NEREL's ${name}, and gives every line back`, async () => {
      const document = await read(`nerel/${name}`);
      assert.equal(document.mentions.filter(({ link }) => link?.kind === 'nil').length, count);
      const { content, losses } = writeAs(brat, [document]);
      assert.deepEqual(losses, []);
      assert.equal(content, readFileSync(fileOf(`nerel/${name}`), 'utf8'));
    });
  }

  it("reads CRAFT's fragments, whose words are joined with dots", async () => {
    const { mentions } = await read('craft-example/CRAFT-example');
    assert.equal(mentions.filter(({ link }) => link).length, 40);
    assert.equal(mentions.filter(({ spans }) => spans.length > 1).length, 4);
  });
});
