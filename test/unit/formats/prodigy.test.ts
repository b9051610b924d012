import assert from 'node:assert/strict';
import { prodigy } from '../../../src/formats/prodigy';
import { detectFormat } from '../../../src/formats/registry';
import { readAs } from '../../support/core';
import { jsonLines, reported, summaries } from '../../support/summaries';

const text = '😀 Ada saw Rome';
const ada = { start: 2, end: 5, label: 'PER' };
const rome = { start: 10, end: 14, label: 'LOC' };
const options = ['Q1', 'Q2', 'NIL_otherLink', 'NIL_ambiguous'].map((id) => ({ id }));
const marking = { text, spans: [ada, rome], answer: 'accept', _annotator_id: 'kim' };
const choice = (accept, more = {}) => ({ ...marking, spans: [rome], options, accept, ...more });

async function read(...tasks) {
  const { documents, problems } = await readAs(prodigy, jsonLines(...tasks));
  return { documents, mentions: documents.flatMap(summaries), said: reported(problems) };
}

describe('Prodigy', () => {
  it('is detected by spans or hashes, in any task of the head', () => {
    assert.equal(detectFormat(jsonLines(marking)), prodigy);
    assert.equal(detectFormat(jsonLines({ text, answer: 'ignore' }, marking)), prodigy);
    assert.equal(detectFormat(`{"_input_hash": 1, "text": "${'long '.repeat(20_000)}`), prodigy);
    assert.equal(prodigy.detect(jsonLines({ text: 'Rome', spans: [[10, 14]] })), false);
  });

  const decisions = [
    [['Q2'], 'accept', 'Q2 / REVIEWED'],
    [['Q1', 'Q2'], 'accept', 'Q1|Q2 / REVIEWED'],
    [['NIL_otherLink'], 'accept', '-1 / REVIEWED'],
    [['NIL_ambiguous'], 'accept', 'NOT_SURE'],
    [['NIL_noNE'], 'accept', 'REJECTED'],
    [[], 'accept', 'TO_DISAMBIGUATE'],
    [['Q1'], 'reject', 'REJECTED'],
    [[], 'ignore', 'NOT_SURE'],
  ];
  for (const [accept, answer, expected] of decisions) {
    it(`reads "${answer}" of [${accept}] as ${expected}`, async () => {
      const { mentions, said } = await read(choice(accept, { answer }));
      assert.deepEqual(mentions, [`Rome / LOC / ${expected} / kim`]);
      assert.equal(said, '');
    });
  }

  it('reads options as candidates, and typed words as the note', async () => {
    const { documents } = await read(choice(['Q1'], { user_input: 'The city' }));
    const [{ meanings, note }] = documents[0].mentions;
    assert.deepEqual(
      meanings.map(({ id, probability }) => [id, probability]),
      [
        ['Q1', 0.5],
        ['Q2', 0.5],
      ],
    );
    assert.equal(note, 'The city');
  });

  it("reads an unanswered task as a machine's", async () => {
    const { documents, mentions } = await read({
      text,
      spans: [{ ...rome, kb_id: 'Q1', score: 0.7 }],
    });
    assert.deepEqual(mentions, ['Rome / LOC / Q1 / SELECTED']);
    assert.equal(documents[0].mentions[0].provenance.confidence, 0.7);
  });

  it('joins the tasks on one text, wherever they stand', async () => {
    const { documents } = await read(marking, { text: 'Other', spans: [] }, choice(['Q1']));
    assert.equal(documents.length, 2);
    assert.deepEqual(summaries(documents[0]), [
      'Ada / PER / TO_DISAMBIGUATE / kim',
      'Rome / LOC / Q1 / REVIEWED / kim',
    ]);
    assert.equal(documents[0].mentions[1].sourceLine, 3);
  });

  it("keeps each person's last link", async () => {
    const { mentions, said } = await read(
      choice(['Q1']),
      choice(['Q2']),
      choice(['Q1'], { answer: 'reject' }),
      choice(['Q1'], { _annotator_id: 'lee' }),
    );
    assert.deepEqual(mentions, [
      'Rome / LOC / Q2 / REVIEWED / kim',
      'Rome / LOC / Q1 / REVIEWED / lee',
    ]);
    assert.match(said, /^warning 2: one person answered twice.*\n.*several people.*$/);
  });

  it('takes no choice about a whole text for a link', async () => {
    const { documents, said } = await read({
      ...marking,
      options: [{ id: 'TRIP' }],
      accept: ['TRIP'],
    });
    assert.deepEqual(
      documents[0].mentions.map(({ link }) => link),
      [undefined, undefined],
    );
    assert.deepEqual(documents[0].metadata.prodigy.tasks[0].accept, ['TRIP']);
    assert.match(said, /not about one span/);
  });

  it('keeps apart the sentences that share an id', async () => {
    const { documents } = await read(
      ...['A', 'B', 'C'].map((text) => ({ text, meta: { id: 'd' } })),
    );
    assert.deepEqual(
      documents.map(({ id }) => id),
      ['d', 'd-2', 'd-3'],
    );
  });

  it('reports bad tasks and spans, and relations', async () => {
    const spans = [{ start: 1 }, { ...ada, text: 'Paris' }, rome];
    const { mentions, said } = await read({ image: 'a.png' }, { text, spans, relations: [{}] });
    assert.deepEqual(mentions, ['Rome / LOC / TO_DISAMBIGUATE']);
    assert.match(
      said,
      /^error 1: "text" is missing\nerror 2: span 1: "end" is missing\nerror 2: .*"Paris".*\nwarning 2: relations/,
    );
  });
});
