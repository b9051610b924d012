import assert from 'node:assert/strict';
import { detectFormat } from '../../../src/formats/registry';

// A text that is taken for a corpus cannot be annotated in the editor.
describe('no format is detected for', () => {
  const table = (rule) => `| doc | start | end | text |\n${rule}\n| a | 0 | 3 | Ada |\n`;
  const texts = {
    prose: 'It rained.\nIn 1999, 12, 15 people came, and left.\n',
    'a line with words that could be headings': 'From, name\n',
    'a diary entry whose numbers give the length of a word': 'Monday, 10, 15, lunch\n',
    'an abstract that lists doses and codes':
      'Doses.\nWe gave rats 5, 10, 20, SKF81297, or saline.\n',
    'a list of people': 'Name, position, text\nJohn, 3, hello\n',
    verse: 'O moon above the hill\nO star\nO cold and silent lake\nO night\nI wait for you\n',
    'a Markdown table': `# Notes\n\n${table('|---|---|---|---|')}`,
    'a centred Markdown table': table('|:-:|:-:|:-:|:-:|'),
    'a padded Markdown table': table('|  ---  |  ---  |  ---  |  ---  |'),
    'a Markdown table without edges':
      'doc | start | end | text\n-- | -- | -- | --\na | 0 | 3 | Ada\n',
    'a Markdown table of statistics': 'Notes\n\nname|t|p\n---|---|---\nage|2.1|0.04\n',
    'prose with a formula': 'We define the norm |a| as usual.\n',
    'a very long number': `a\t${'1'.repeat(1_000_000)}x\t2\n`,
    'a Markdown list': 'Fields\n\n- start, end, text\n- position, name, size\n',
    'a list of tasks': '[ ] read\n[x] write\n',
    'a list of words': 'apple\nO\nB\nI\nO-ring\nstart\nend\nNIL\n',
  };
  for (const [name, text] of Object.entries(texts)) {
    it(name, () => assert.equal(detectFormat(text)?.name, undefined));
  }
});

describe("Referent's JSON Lines without a `format` key", () => {
  const good = '{"id":"b","text":"gout"}\n';
  const files = {
    'by its mentions': '{"id":"a","text":"gout","mentions":[{"spans":[[0,4]],"status":"OK"}]}\n',
    'by the record after it': `{"id":"a","txt":"gout"}\n${good}`,
    'by the record after one that is cut off': `{"id":"a","text":"go\n${good}`,
  };
  for (const [name, content] of Object.entries(files)) {
    it(`is known in spite of a faulty first record, ${name}`, () => {
      assert.equal(detectFormat(content)?.name, 'referent');
    });
  }

  it('is not seen in other records that have an id', () => {
    const people = '{"id":1,"name":"A","mentions":[{"user":2}]}\n{"id":2,"name":"B"}\n';
    assert.equal(detectFormat(people), undefined);
  });
});
