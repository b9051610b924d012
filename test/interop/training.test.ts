// spaCy trains on our export, and seqeval reads our CoNLL.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { jsonLines } from '../support/summaries';
import { makeFolder, writeFiles } from '../support/workspace';
import { runPython } from './python';
import { assertSameNumbers, example, printed } from './support';

const mention = (start, end, className, id, more = {}) => {
  return { spans: [[start, end]], class: className, ids: [id], ...more };
};

/** An astral character, odd white space, a part of a word, and a mention within another. */
const AWKWARD = {
  id: 'awkward',
  text: ' 🔭  Antilead\u00a0poisoning.\r\n\r\n\tSt. Paris\u001c\ufeffend ',
  mentions: [
    mention(8, 22, 'Disease', 'EX:0035', { attributes: { negated: 'true' } }),
    mention(8, 12, 'Element', 'EX:0014'),
    mention(28, 37, 'Place', 'EX:0025'),
  ],
};

const described = (mentions) =>
  mentions.map(({ spans: [[start, end]], ids, class: label }) => {
    return [start, end, label, ids?.join('|') ?? 'NIL'];
  });

const withoutNested = (mentions) => mentions.filter((one) => one !== AWKWARD.mentions[1]);

describe('a corpus for training', () => {
  let cwd, gold;
  before(() => {
    cwd = makeFolder({});
    const lines = printed(['convert', example('evaluation/gold.pubtator'), '--to=referent'], cwd);
    const others = [AWKWARD, { id: 'none', text: 'Nothing here.', mentions: [] }];
    gold = [...lines.trim().split('\n').map(JSON.parse), ...others];
    writeFiles(cwd, { 'gold.jsonl': jsonLines(...gold) });
  });

  it("loads in spaCy by the manual's lines, and trains its recognizer and categorizer", () => {
    const manual = readFileSync(path.join(__dirname, '../../docs/formats.md'), 'utf8');
    printed('convert gold.jsonl --to spacy --split 60/20/20 -o release'.split(' '), cwd);
    writeFiles(cwd, { 'release/docbins.py': /```python\n([^`]*DocBin[^`]*)```/.exec(manual)[1] });
    const { documents, losses } = JSON.parse(
      runPython('spacy', 'train_spacy.py', ['docbins.py'], path.join(cwd, 'release')),
    );
    const expected = gold.map(({ id, text, mentions }) => {
      return [id, { text, ents: described(withoutNested(mentions)), spans: described(mentions) }];
    });
    assert.deepEqual(documents, Object.fromEntries(expected));
    assert.ok(losses.ner > 0 && losses.spancat > 0, JSON.stringify(losses));
  });

  it('has the same entities and scores in seqeval', () => {
    const spoil = (mentions) =>
      mentions.map((one, index) => (index % 4 === 3 ? { ...one, class: 'Other' } : one));
    const system = gold.map((one) => ({ ...one, mentions: spoil(one.mentions.slice(0, 8)) }));
    writeFiles(cwd, { 'system.jsonl': jsonLines(...system) });
    for (const side of ['gold', 'system']) {
      printed(`convert ${side}.jsonl --to conll -o ${side}.conll`.split(' '), cwd);
    }
    const files = ['gold.conll', 'system.conll'];
    const { entities, scores } = JSON.parse(runPython('seqeval', 'score_conll.py', files, cwd));
    assert.deepEqual(entities, described(withoutNested(gold.flatMap(({ mentions }) => mentions))));
    const [{ measures }] = JSON.parse(printed(['evaluate', ...files, '--json'], cwd)).systems;
    assertSameNumbers(measures.strong_typed_mention_match, scores);
    assert.ok(scores.fscore < 1);
  });
});
