// The reference coreference scorer's own cases, against the values in its README.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { collectCorpus } from '../../src/evaluate/corpus';
import { evaluate } from '../../src/evaluate/evaluate';
import { conll } from '../../src/formats/conll';
import { pairByTokens } from '../../src/formats/conll/pairing';
import { readAs } from '../support/core';

const folder = path.join(process.env.REFERENT_DATA, 'coref-scorer');
const MEASURES = {
  BCUB: 'b_cubed',
  MUC: 'muc',
  CEAFm: 'mention_ceaf',
  CEAFe: 'entity_ceaf',
  BLANC: 'blanc',
};

async function read(file) {
  const { documents, problems } = await readAs(
    conll,
    readFileSync(path.join(folder, file), 'utf8'),
  );
  assert.deepEqual(problems, []);
  return documents;
}

const fraction = (written) =>
  written
    .split('/')
    .map(Number)
    .reduce((a, b) => a / b);
const tolerance = (written) => (written.includes('.') ? 10 ** -written.split('.')[1].length : 1e-9);

/** Recall and precision where a line gives them, as some of its F values have slips; otherwise F. */
function expectations(section) {
  return section
    .split(/if no de-dup/i)[0]
    .split('\n')
    .flatMap((line) => {
      const [, name, rest] = /^(?:Expected:\s+)?(BCUB|MUC|CEAFm|CEAFe|BLANC)(.*)/.exec(line) ?? [];
      if (!name) {
        return [];
      }
      const recall = /\b(?:recall|r)=([\d./]+)/.exec(rest)?.[1];
      const precision = /\b(?:prec|p)=([\d./]+)/i.exec(rest)?.[1];
      const fscore = /([\d./]+?)\.?\s*$/.exec(rest.split('[')[0])?.[1];
      const fields = recall && precision ? { recall, precision } : { fscore };
      return Object.entries(fields).map(([field, written]) => ({
        measure: MEASURES[name],
        field,
        written,
      }));
    });
}

describe('the reference cases of the coreference scorer', () => {
  const sections = readFileSync(path.join(folder, 'TestCases.README'), 'utf8').split(
    /^\s*(?=TC-[A-Z]-\d)/m,
  );
  for (const response of readdirSync(folder).filter((file) => file.endsWith('.response'))) {
    const name = response.replace('.response', '');
    it(name, async () => {
      const expected = expectations(
        sections.find((section) => new RegExp(`^${name}\\b`).test(section)),
      );
      assert.ok(expected.length > 0);
      const key = await read(`${name.slice(0, 4)}.key`);
      const paired = pairByTokens(key, await read(response), () => {});
      const [{ measures }] = evaluate(
        await collectCorpus('key', key),
        [await collectCorpus(name, paired)],
        {},
      ).systems;
      for (const { measure, field, written } of expected) {
        const actual = measures[measure][field];
        const allowed = Math.max(...written.split('/').map(tolerance));
        assert.ok(
          Math.abs(actual - fraction(written)) <= allowed,
          `${measure} ${field} is ${actual}, not ${written}`,
        );
      }
    });
  }
});
