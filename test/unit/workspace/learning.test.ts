import assert from 'node:assert/strict';
import path from 'node:path';
import { linkTo } from '../../../src/model/mention';
import { suggestFully } from '../../../src/workspace/learning/learning';
import { examplesOf } from '../../../src/workspace/learning/learningExamples';
import { loadVocabulary } from '../../../src/workspace/vocabulary/vocabulary';
import { makeFolder } from '../../support/workspace';

describe('learning from texts', () => {
  const TEXT = 'First. A gout. Nothing. A flu. A cold. A cough. Last.';
  let linker;
  before(async () => {
    const folder = makeFolder({ 'kb.tsv': 'id\tname\nD1\tgout\nD2\tflu\nD3\tcold\nD4\tcough\n' });
    const knowledgeBases = [{ path: path.join(folder, 'kb.tsv') }];
    ({ linker } = await loadVocabulary({ knowledgeBases }, { report: assert.fail, progress() {} }));
  });

  function exampleWith(statuses, isGold = false) {
    const mentions = Object.entries(statuses).map(([words, status]) => ({
      spans: [{ start: TEXT.indexOf(words), end: TEXT.indexOf(words) + words.length }],
      status,
      link: ['REVIEWED', 'SELECTED'].includes(status) ? linkTo('D1') : undefined,
      meanings: [],
    }));
    const document = { id: 'a', text: TEXT, sections: [], mentions };
    const [example] = examplesOf([{ key: 'a', document, isGold }], linker);
    const quote = ({ start, end }) => TEXT.slice(start, end);
    return {
      learnt: example.document.mentions.map(({ spans }) => quote(spans[0])),
      complete: example.complete?.map(quote),
    };
  }

  it('takes a text as reviewed only between decisions with no open term', () => {
    assert.deepEqual(exampleWith({ gout: 'REVIEWED', flu: 'REJECTED', cough: 'REVIEWED' }), {
      learnt: ['gout', 'flu', 'cough'],
      complete: ['A gout. Nothing. A flu.', 'A cough.'],
    });
  });

  it('learns nothing from a stored suggestion or a "not sure"', () => {
    assert.deepEqual(exampleWith({ gout: 'REVIEWED', flu: 'SELECTED', cold: 'NOT_SURE' }), {
      learnt: ['gout'],
      complete: ['A gout.'],
    });
  });

  it('takes gold as complete, but for the sentences with a "not sure"', () => {
    assert.deepEqual(exampleWith({ gout: 'SELECTED' }, true), {
      learnt: ['gout'],
      complete: undefined,
    });
    assert.deepEqual(exampleWith({ gout: 'SELECTED', flu: 'NOT_SURE' }, true).complete, [
      'First. A gout. Nothing. ',
      ' A cold. A cough. Last.',
    ]);
  });

  it('reports a step that fails with its document, and keeps the work of the others', async () => {
    const broken = linker.withModel({
      trainingExamples: new Map(),
      classes: { names: ['A'], weights: undefined },
    });
    const problems = [];
    const document = { id: 'a', text: 'A gout.', sections: [], mentions: [] };
    const mentions = await suggestFully(broken, document, {
      file: 'in.txt',
      report: (problem) => problems.push(problem),
    });
    assert.deepEqual(
      mentions.map(({ link }) => link),
      [linkTo('D1')],
    );
    assert.equal(problems[0].file, 'in.txt');
    assert.match(problems[0].message, /^in the document "a", the step "ranker" failed/);
  });
});
