import assert from 'node:assert/strict';
import { labelStudio } from '../../../src/formats/labelStudio';
import { detectFormat } from '../../../src/formats/registry';
import { readAs } from '../../support/core';
import { reported, summaries } from '../../support/summaries';

const text = '😀 Ada saw Rome';
const ada = { start: 2, end: 5, text: 'Ada', labels: ['PER'] };
const rome = { start: 10, end: 14, text: 'Rome', labels: ['LOC'] };
const result = (value, from_name = 'label') => ({
  id: `r${value.start}`,
  from_name,
  to_name: 'text',
  value,
});
const onRome = (control, value) => result({ start: 10, end: 14, text: 'Rome', ...value }, control);
const by = (email, results, more = {}) => ({ completed_by: { email }, result: results, ...more });
const task = (...annotations) => ({ id: 1, annotations, data: { text } });

async function read(value) {
  const content = JSON.stringify(value, null, 1);
  assert.equal(detectFormat(content), labelStudio);
  const { documents, problems } = await readAs(labelStudio, content);
  return { documents, mentions: documents.flatMap(summaries), said: reported(problems) };
}

describe('Label Studio', () => {
  it('reads annotations, completions and lone annotations, counting code points', async () => {
    const submission = by('kim', [result(rome)]);
    const data = { text };
    for (const file of [
      [task(submission)],
      { id: 1, data, completions: [submission] },
      { ...submission, task: { id: 1, data } },
    ]) {
      const { documents, mentions, said } = await read(file);
      assert.equal(documents[0].id, '1');
      assert.deepEqual(mentions, ['Rome / LOC / TO_DISAMBIGUATE / kim']);
      assert.equal(said, '');
    }
  });

  it('corrects offsets that count UTF-16 units', async () => {
    const { mentions, said } = await read([
      task(by('kim', [result({ ...rome, start: 11, end: 15 })])),
    ]);
    assert.deepEqual(mentions, ['Rome / LOC / TO_DISAMBIGUATE / kim']);
    assert.match(said, /count UTF-16 units/);
  });

  it('counts code points where no words are quoted, and word edges tell nothing', async () => {
    const submission = by('kim', [result({ start: 4, end: 6, labels: ['LOC'] })]);
    const data = { text: '😀😀我在北京工作' };
    const { mentions, said } = await read([{ ...task(submission), data }]);
    assert.deepEqual([mentions, said], [['北京 / LOC / TO_DISAMBIGUATE / kim'], '']);
  });

  const controls = [
    ['pick', { choices: ['Q220'] }, 'Q220'],
    ['pick', { choices: ['Rome (Q220)', 'Q18: a province'] }, 'Q220|Q18'],
    ['pick', { choices: ['NIL'] }, '-1'],
    ['tree', { taxonomy: [['Places', 'GEO:31']] }, 'GEO:31'],
    ['wikipediaLink', { text: ['Ancient Rome'] }, 'Ancient Rome'],
    ['free', { text: ['https://example.org/rome'] }, 'https://example.org/rome'],
    ['free', { text: ['Perhaps the empire'] }, undefined, 'Perhaps the empire'],
    ['comment', { text: ['Q220'] }, undefined, 'Q220'],
  ];
  for (const [control, value, link, note] of controls) {
    it(`reads ${JSON.stringify(value)} of "${control}" as a ${link ? 'link' : 'note'}`, async () => {
      const { documents, mentions } = await read([
        task(by('kim', [onRome(control, value), result(rome)])),
      ]);
      assert.deepEqual(mentions, [
        `Rome / LOC / ${link ? `${link} / REVIEWED` : 'TO_DISAMBIGUATE'} / kim`,
      ]);
      assert.equal(documents[0].mentions[0].note, note);
    });
  }

  it('reads a choice that is no id as an attribute', async () => {
    const choice = onRome('certainty', { choices: ['low'] });
    const { documents } = await read([task(by('kim', [choice, result(rome)]))]);
    const [{ attributes, note }] = documents[0].mentions;
    assert.deepEqual([attributes, note], [{ certainty: 'low' }, undefined]);
  });

  it('keeps every annotator, but for cancelled annotations', async () => {
    const cancelled = by('max', [result(ada)], { was_cancelled: true });
    const { mentions, said } = await read([
      task(by('kim', [result(rome)]), cancelled, by('lee', [result(rome)])),
    ]);
    assert.deepEqual(mentions, [
      'Rome / LOC / TO_DISAMBIGUATE / kim',
      'Rome / LOC / TO_DISAMBIGUATE / lee',
    ]);
    assert.match(said, /cancelled.*\n.*several people/);
  });

  it('prefers the ground truth', async () => {
    const { mentions } = await read([
      task(by('kim', [result(rome)]), by('lee', [result(ada)], { ground_truth: true })),
    ]);
    assert.deepEqual(mentions, ['Ada / PER / TO_DISAMBIGUATE / lee']);
  });

  it('reads predictions only from a file without annotations', async () => {
    const results = [{ ...result(rome), score: 0.4 }, onRome('link', { text: ['Q220'] })];
    const predicted = {
      id: 2,
      data: { text },
      predictions: [{ model_version: 'v1', result: results }],
    };
    const alone = await read([predicted]);
    assert.deepEqual(alone.mentions, ['Rome / LOC / Q220 / SELECTED']);
    assert.deepEqual(alone.documents[0].mentions[0].provenance, { matcher: 'v1', confidence: 0.4 });
    const mixed = await read([predicted, task(by('kim', [result(ada)]))]);
    assert.deepEqual(mixed.mentions, ['Ada / PER / TO_DISAMBIGUATE / kim']);
    assert.match(mixed.said, /predictions are left out/);
  });

  it('finds the text under any name, and line breaks as the editor quotes them', async () => {
    const value = { start: 0, end: 8, text: 'New\\nYork', labels: ['LOC'] };
    const data = { summary: 'Longer than the text itself', text: 'No', body: 'New\nYork' };
    const { mentions, said } = await read([
      { id: 1, data, annotations: [by('kim', [result(value)])] },
    ]);
    assert.deepEqual(mentions, ['New\nYork / LOC / TO_DISAMBIGUATE / kim']);
    assert.equal(said, '');
  });

  it('reads offsets alone where the text is an address', async () => {
    const { documents, said } = await read([
      { ...task(by('kim', [result(rome)])), data: { text: '/data/upload/a.txt' } },
    ]);
    assert.equal(documents[0].text, undefined);
    assert.match(said, /addresses/);
  });

  it('keeps relations, and reports spans in HTML', async () => {
    const relation = { type: 'relation', from_id: 'r3', to_id: 'r11' };
    const inHtml = result({ start: '/p[1]', end: '/p[1]', startOffset: 0, endOffset: 3 });
    const { documents, mentions, said } = await read([
      task(by('kim', [relation, inHtml, result(ada)])),
    ]);
    assert.equal(mentions.length, 1);
    assert.deepEqual(documents[0].metadata['label-studio'].annotations[0].result, [relation]);
    assert.match(said, /^error \d+: this span is in HTML/);
  });

  it('reads JSON-MIN, with a record for each annotator', async () => {
    const url = 'https://example.org/a';
    const { documents, mentions } = await read([
      {
        text,
        url,
        id: 1,
        label: [ada, rome],
        link: ['Q7259', 'Q220'],
        annotator: 1,
        annotation_id: 1,
      },
      { text, url, id: 1, label: [rome], link: 'Q18', annotator: 'lee', annotation_id: 2 },
    ]);
    assert.equal(documents.length, 1);
    assert.deepEqual(mentions, [
      'Ada / PER / Q7259 / REVIEWED / Label Studio user 1',
      'Rome / LOC / Q220 / REVIEWED / Label Studio user 1',
      'Rome / LOC / Q18 / REVIEWED / lee',
    ]);
  });

  it('does not guess which span of JSON-MIN a lone link belongs to', async () => {
    const { documents, said } = await read([
      { text, id: 1, label: [ada, rome], link: 'Q220', annotator: 1 },
    ]);
    assert.deepEqual(
      documents[0].mentions.map(({ link }) => link),
      [undefined, undefined],
    );
    assert.match(said, /does not say which spans "link" is about/);
  });
});
