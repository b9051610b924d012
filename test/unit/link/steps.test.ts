import assert from 'node:assert/strict';
import { partsOf } from '../../../src/link/candidates';
import { STEP_NAMES } from '../../../src/link/stepNames';
import { marked, vocabularyOf, vocabularyOfLabels } from '../../support/core';
import { linked, suggested } from '../../support/suggestions';

const nested = { matching: { nested: true } };

describe('the steps of the linker', () => {
  describe('abbreviations', () => {
    const cases = [
      ['Sleep apnoea (SA) is common. SA tires.', ['Sleep apnoea=C1', 'SA=C1', 'SA=C1']],
      ['SA (sleep apnoea) tires.', ['SA=C1', 'sleep apnoea=C1']],
      ['A sleep apnoea (SA; see below), two SAs.', ['sleep apnoea=C1', 'SA=C1', 'SAs=C1']],
      ['Sleep apnoea (Figure two) tires.', ['Sleep apnoea=C1']],
      ['Sleep apnoea (XQ) tires.', ['Sleep apnoea=C1']],
      ['Sleep apnoea (SLA) tires.', ['Sleep apnoea=C1', 'SLA=C1']],
      ['The signal level analyser (SLA) broke.', ['SLA=?']],
    ];
    for (const [text, expected] of cases) {
      it(`reads "${text}"`, async () => {
        assert.deepEqual(await linked(['sleep apnoea', 'stiff limb ataxia|SLA'], text), expected);
      });
    }

    it('says which definition it went by', async () => {
      const { linker } = await vocabularyOfLabels(['sleep apnoea']);
      const [, short] = linker.suggest({ text: 'sleep apnoea (SA)', sections: [] });
      assert.equal(short.provenance.reason, 'The text defines “SA” as “sleep apnoea”.');
    });
  });

  describe('coordination', () => {
    const labels = ['lung cancer', 'liver cancer', 'bone cancer', 'CDK4', 'CDK6', 'gout'];
    const cases = [
      ['in lung and liver cancer', ['lung and liver cancer=C1+C2']],
      ['in lung, bone or liver cancer', ['lung, bone or liver cancer=C1+C3+C2']],
      ['it blocks CDK4/6 well', ['CDK4/6=C4+C5']],
      ['gout and liver cancer', ['gout=C6', 'liver cancer=C2']],
      ['tea and liver cancer', ['liver cancer=C2']],
      ['the lung. And liver cancer', ['liver cancer=C2']],
    ];
    for (const [text, expected] of cases) {
      it(`reads "${text}"`, async () => {
        assert.deepEqual(await linked(labels, text), expected);
      });
    }

    it('gives each member a mention of its own when mentions may nest', async () => {
      assert.deepEqual(await linked(labels, 'lung and liver cancer', nested), [
        'lung and liver cancer=C1',
        'liver cancer=C2',
      ]);
    });

    it('takes marked words apart only if every member is known', async () => {
      const { knowledgeBase } = await vocabularyOfLabels(labels);
      assert.deepEqual(partsOf(knowledgeBase, 'lung and liver cancer'), ['C1', 'C2']);
      assert.deepEqual(partsOf(knowledgeBase, 'tea and liver cancer'), []);
    });
  });

  describe('term variants', () => {
    it('finds a label in another order and form', async () => {
      const found = await linked(['Hypoplasia of the thumb'], 'She has hypoplastic thumbs.');
      assert.deepEqual(found, ['hypoplastic thumbs=C1']);
    });

    it('does not reach across punctuation', async () => {
      assert.deepEqual(await linked(['Hypoplasia of the thumb'], 'hypoplastic; thumbs'), []);
    });

    it('swaps words that the synonyms often swap', async () => {
      const pairs = ['failure', 'cyst', 'abscess', 'infarct'].map((x) => `renal ${x}|kidney ${x}`);
      assert.deepEqual(await linked([...pairs, 'renal colic'], 'kidney colic'), [
        'kidney colic=C5',
      ]);
      assert.deepEqual(await linked([pairs[0], 'renal colic'], 'kidney colic'), []);
    });
  });

  describe('the generic-term filter', () => {
    const many = Array.from({ length: 1200 }, (_, number) => `sign${number} blight`);

    it('leaves open the word in which most labels end', async () => {
      assert.deepEqual(await linked(['blight', ...many], 'A blight.'), ['blight=?']);
      assert.deepEqual(await linked(['blight', many[0]], 'A blight.'), ['blight=C1']);
    });

    it("leaves open a concept beside an ontology's one large branch", async () => {
      const term = (id, name, parent?) =>
        `[Term]\nid: T:${id}\nname: ${name}\n${parent ? `is_a: T:${parent}\n` : ''}\n`;
      const ontology = (parentOf) =>
        'format-version: 1.2\n\n' +
        term('root', 'everything') +
        term('signs', 'symptom', 'root') +
        term('side', 'modifier', 'root') +
        term('both', 'bilateral', 'side') +
        many.map((name, number) => term(number, name, parentOf(number))).join('');
      const text = 'bilateral; sign2 blight';
      const lopsided = await vocabularyOf(ontology(() => 'signs'));
      assert.deepEqual(suggested(lopsided.linker, text), ['bilateral=?', 'sign2 blight=T:2']);
      const even = await vocabularyOf(ontology((number) => (number % 2 ? 'signs' : 'side')));
      assert.deepEqual(suggested(even.linker, text), ['bilateral=T:both', 'sign2 blight=T:2']);
    });
  });

  describe('given spans', () => {
    it('links inexact words, and neither adds nor drops a span', async () => {
      const { linker } = await vocabularyOfLabels(['chronic kidney failure', 'gout', 'asthma']);
      const { text, spans } = marked('[kidney failure, chronic type], gout and [zzz]');
      const given = spans.map((span) => ({ spans: [span] }));
      assert.deepEqual(suggested(linker, text, { given }), [
        'kidney failure, chronic type=C1',
        'zzz=?',
      ]);
    });
  });

  describe('the pipeline', () => {
    it('runs only the steps that are set', async () => {
      const steps = STEP_NAMES.filter((name) => name !== 'abbreviations');
      const found = await linked(['sleep apnoea'], 'sleep apnoea (SA)', { linking: { steps } });
      assert.deepEqual(found, ['sleep apnoea=C1']);
    });

    it('reports a step that fails, and runs the others', async () => {
      const { linker } = await vocabularyOfLabels(['sleep apnoea']);
      const broken = linker.with({ memory: undefined });
      const failures = [];
      const onFailure = (message) => failures.push(message);
      assert.deepEqual(suggested(broken, 'sleep apnoea (SA)', { onFailure }), [
        'sleep apnoea=C1',
        'SA=C1',
      ]);
      assert.match(failures[0], /the step "memory" failed/);
    });

    it('keeps the longer of two that overlap, or both when mentions may nest', async () => {
      const labels = ['skin cancer', 'score of cancer risk'];
      const text = 'skin cancer risk score';
      assert.deepEqual(await linked(labels, text), ['cancer risk score=C2']);
      assert.deepEqual(await linked(labels, text, nested), [
        'skin cancer=C1',
        'cancer risk score=C2',
      ]);
    });
  });
});
