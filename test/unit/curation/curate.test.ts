import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { findKey } from '../../../src/kb/packed';
import { editCurations } from '../../../src/workspace/vocabulary/curations';
import { quote } from '../../../src/text/span';
import { keyOf } from '../../../src/text/words';
import { vocabularyOf } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const KB = 'D1||gout\nD2||flu|cold|chill\nD3||coryza|cold\nD4||AIDS\nD5||tumor\n';
const FIXTURE = path.join(__dirname, '../../fixtures/stored/v1.curations.jsonl');

function curated(lines, content = KB) {
  const text =
    typeof lines === 'string' ? lines : lines.map((line) => JSON.stringify(line)).join('\n');
  return vocabularyOf(content, { curations: [path.join(makeFolder({ c: text }), 'c')] });
}

/** Each mention as "words=id" if the machine chose, and "words?ids" if it did not. No context helps. */
function read({ linker }, text) {
  return linker
    .with({ settings: { disambiguation: [] } })
    .suggest({ text, sections: [] })
    .map(({ spans, link, meanings }) =>
      link
        ? `${quote(text, spans)}=${link.ids}`
        : `${quote(text, spans)}?${meanings.map(({ id }) => id)}`,
    );
}

function sensesOf({ knowledgeBase }, text) {
  const key = findKey(knowledgeBase.compiled.labels.keys, keyOf(text));
  return key === undefined ? [] : knowledgeBase.sensesOf(key);
}

const listed = ({ knowledgeBase }, kind) => knowledgeBase.compiled.curation.conflicts[kind].listed;
const linesOf = (vocabulary, kind) => listed(vocabulary, kind).map(({ line }) => line);

describe('automatic curation', () => {
  const content = 'A||Wiskott-Aldrich syndrome|WAS|was|7|W|WS|attack\nB||pain\n';

  it('hides function words, letters and numbers, and leaves short and common synonyms open', async () => {
    const vocabulary = await vocabularyOf(content);
    assert.deepEqual(read(vocabulary, 'It was 7 W. WAS, WS, an attack, pain'), [
      'WAS=A',
      'WS?A',
      'attack?A',
      'pain=B',
    ]);
    assert.equal(listed(vocabulary, 'heldBack').length, 5);
  });

  it('can be turned off', async () => {
    const vocabulary = await vocabularyOf(content, { source: { autoCuration: false } });
    assert.deepEqual(read(vocabulary, 'was, 7'), ['was=A', '7=A']);
  });

  it('takes capitals for words where every name is in capitals', async () => {
    const vocabulary = await vocabularyOf('A||GOUT\nB||LUNG CANCER\nC||ALL\n');
    assert.deepEqual(read(vocabulary, 'gout for all'), ['gout=A']);
  });

  it("finds variants, but none that is another concept's label", async () => {
    const vocabulary = await vocabularyOf('A||tumor\nB||blue\nC||blues\n');
    assert.deepEqual(read(vocabulary, 'tumours, blues'), ['tumours=A', 'blues=C']);
  });

  it('gives a symbol to its own concept, and reports the word that shares it', async () => {
    const vocabulary = await vocabularyOf('A||catalase|CAT\nB||cat\n');
    assert.deepEqual(read(vocabulary, 'CAT, Cat'), ['CAT=A', 'Cat=B']);
    assert.deepEqual(listed(vocabulary, 'case'), [{ message: '"CAT" (A) and "cat" (B)' }]);
  });
});

describe('sets of equivalent ids', () => {
  const table =
    'id\tname\tsynonyms\txrefs\nA:1\tlung cancer\tLCA|growth\tM:1\nB:1\tlung cancers\tLCA|growth\tM:1\nC:1\tcarotid artery\tLCA|growth\t\n';
  const cases = [
    ['crossReferences', 'LCA', 'RESOLVED_BY_XREF', [0, 0, 1]],
    ['similarity', 'LCA', 'RESOLVED_BY_SIMILARITY', [0, 0, 1]],
    ['similarity', 'growth', 'MERGED_AS_NON_SYMBOLIC', [0, 0, 0]],
    ['similarity', 'carotid artery', 'UNAMBIGUOUS', [0]],
    ['name', 'LCA', 'CUSTOM', [0, 1, 2]],
    ['none', 'LCA', 'NO_STRATEGY', [0, 1, 2]],
  ];
  for (const [grouping, label, aggregation, sets] of cases) {
    it(`by ${grouping}, "${label}" is ${aggregation}`, async () => {
      const senses = sensesOf(await vocabularyOf(table, { source: { grouping } }), label);
      assert.deepEqual(
        senses.map(({ idSet }) => idSet),
        sets,
      );
      assert.equal(senses[0].aggregation, aggregation);
    });
  }

  it('lets the machine choose among equivalents, but not among homonyms', async () => {
    const vocabulary = await vocabularyOf(
      'id\tname\txrefs\nA:1\tgout\tB:1\nB:1\tgout\t\nP:1\tParis\t\nP:2\tParis\t\n',
    );
    assert.deepEqual(read(vocabulary, 'gout in Paris'), ['gout=A:1', 'Paris?P:1,P:2']);
  });
});

describe('overrides', () => {
  it('of version 1 all take effect', async () => {
    const vocabulary = await vocabularyOf(KB, { curations: [FIXTURE] });
    assert.deepEqual(read(vocabulary, 'Podagra, cold, flu, chill, AIDS, tumors, long covid'), [
      'Podagra=D1',
      'cold=D3',
      'AIDS?D4',
      'long covid=new:long-covid',
    ]);
    assert.equal(sensesOf(vocabulary, 'flu').length, 1);
    assert.equal(sensesOf(vocabulary, 'chill').length, 0);
    assert.equal(vocabulary.knowledgeBase.find('D5').name, 'tumor');
    assert.deepEqual(vocabulary.problems, []);
  });

  it("lose nothing to a null or a key of the user's own, but are skipped for a misspelt key", async () => {
    const vocabulary = await curated([
      { action: 'linkOnly', text: 'flu', ids: null, date: '2024-05-01', notes: 'too vague' },
      { action: 'drop', text: 'tumor', id: 'D1' },
      { action: 'drop', text: 'tumor', concept_ids: ['D1'] },
      { action: 'set', text: 'tumor', case_sensitive: true },
    ]);
    assert.deepEqual(read(vocabulary, 'flu, Tumor'), ['Tumor=D5']);
    assert.deepEqual(
      vocabulary.problems.map(({ message }) => message),
      ['id', 'concept_ids', 'case_sensitive'].map((key) => `"${key}" is not a known key`),
    );
  });

  it('of a newer version are refused, and their file is not touched', async () => {
    const content = '{"format":"referent-curations","version":2}\n';
    await assert.rejects(curated(content), /c:1: this is format version 2/);
    const file = path.join(makeFolder({ c: content }), 'c');
    await assert.rejects(
      editCurations(file, { added: [{ action: 'drop', text: 'x' }] }),
      /version 2/,
    );
    assert.equal(readFileSync(file, 'utf8'), content);
  });

  it('reach the variants of a label, but not the label of a variant', async () => {
    assert.deepEqual(
      read(await curated([{ action: 'drop', text: 'tumor' }]), 'tumor, tumours'),
      [],
    );
    assert.deepEqual(read(await curated([{ action: 'drop', text: 'tumours' }]), 'tumor, tumours'), [
      'tumor=D5',
    ]);
  });

  it('change case in both directions', async () => {
    const vocabulary = await curated([
      { action: 'set', text: 'aids', caseSensitive: false },
      { action: 'set', text: 'Gout', caseSensitive: true },
    ]);
    assert.deepEqual(read(vocabulary, 'aids, gout, Gout'), ['aids=D4', 'Gout=D1']);
  });

  it('drop two ids of one label for good', async () => {
    const vocabulary = await curated([
      { action: 'dropIds', ids: ['D2'] },
      { action: 'dropIds', ids: ['D3'] },
      { action: 'add', text: 'cold', ids: ['D2'] },
    ]);
    assert.deepEqual(sensesOf(vocabulary, 'cold'), []);
  });

  it('are reported with their line when they contradict, miss or change nothing', async () => {
    const vocabulary = await curated([
      { action: 'add', text: 'podagra', ids: ['D1'] },
      { action: 'drop', text: 'podagra' },
      { action: 'drop', text: 'absent' },
      { action: 'add', text: 'x', ids: ['D99'] },
      { action: 'set', text: 'AIDS', caseSensitive: true },
      { action: 'erase', text: 'gout' },
    ]);
    assert.deepEqual(
      ['contradiction', 'obsolete', 'superfluous'].map((kind) => linesOf(vocabulary, kind)),
      [[2], [3, 4], [5]],
    );
    assert.deepEqual(
      vocabulary.problems.map(({ severity, line }) => `${line} ${severity}`).sort(),
      ['2 warning', '3 warning', '4 warning', '6 error'],
    );
    assert.deepEqual(read(vocabulary, 'podagra, gout'), ['gout=D1']);
  });
});

describe("KAZU's files", () => {
  const synonym = (text, case_sensitive = false, mention_confidence = 'PROBABLE') => ({
    text,
    case_sensitive,
    mention_confidence,
  });
  const resource = (text, behaviour, more = {}) => ({
    original_synonyms: [synonym(text)],
    behaviour,
    _id: { $oid: '0123456789abcdef01234567' },
    ...more,
  });
  const NER = 'ADD_FOR_NER_AND_LINKING';

  it('resources stand in for the labels with their norm', async () => {
    const vocabulary = await curated([
      resource('tumors', NER, {
        alternative_synonyms: [synonym('growth', false, 'POSSIBLE')],
        comment: 'x',
      }),
      resource('flu', 'ADD_FOR_LINKING_ONLY'),
      resource('gout', 'DROP_FOR_LINKING'),
      resource('aids', 'DROP_FOR_LINKING'),
      resource('sniffles', NER, {
        associated_id_sets: [
          {
            ids_and_source: [
              ['D2', 'D'],
              ['D3', 'D'],
              ['D99', 'D'],
            ],
          },
        ],
      }),
      resource('coryza', NER),
    ]);
    assert.deepEqual(read(vocabulary, 'tumor, tumors, growth, flu, gout, AIDS, sniffles'), [
      'tumors=D5',
      'growth?D5',
      'AIDS=D4',
      'sniffles=D2',
    ]);
    assert.equal(sensesOf(vocabulary, 'sniffles')[0].aggregation, 'MODIFIED_BY_CURATION');
    assert.deepEqual(
      ['discrepant', 'obsolete', 'superfluous'].map((kind) => linesOf(vocabulary, kind)),
      [[1], [5, 4], [6]],
    );
  });

  it('a drop wins over an addition in any order, and is reported', async () => {
    const vocabulary = await curated([resource('gout', 'DROP_FOR_LINKING'), resource('gout', NER)]);
    assert.deepEqual(read(vocabulary, 'gout'), []);
    assert.deepEqual(linesOf(vocabulary, 'contradiction'), [1]);
  });

  it('a folder of parts is one file', async () => {
    const parts = {
      '0.jsonl': JSON.stringify(resource('gout', 'DROP_FOR_LINKING')),
      '1.jsonl': JSON.stringify(resource('flu', 'DROP_FOR_LINKING')),
    };
    assert.deepEqual(
      read(await vocabularyOf(KB, { curations: [makeFolder(parts)] }), 'gout, flu'),
      [],
    );
  });

  it('global actions drop ids, and an empty list is an error', async () => {
    const actions = (ids) =>
      JSON.stringify(
        {
          actions: [
            { behaviour: 'DROP_IDS_FROM_PARSER', parser_to_target_id_mappings: { DEMO: ids } },
          ],
        },
        null,
        2,
      );
    assert.deepEqual(read(await curated(actions(['D1'])), 'gout, flu'), ['flu=D2']);
    await assert.rejects(curated(actions([])), /c:1: .*DEMO" must not be empty/);
  });
});
