import assert from 'node:assert/strict';
import path from 'node:path';
import { isPlaced } from '../../../src/model/mention';
import { Predictions } from '../../../src/workspace/suggesters/predictions';
import { listener, mark, marked } from '../../support/core';
import { jsonLines, reported } from '../../support/summaries';
import { makeFolder } from '../../support/workspace';

const TEXT = 'She had podagra in the spring of that year.';
const FOUND = 'She had [podagra] in the spring of that year.';
const ents = [{ start: 8, end: 15, label: 'Disease' }];

describe('a file of predictions', () => {
  async function read(content: string) {
    const context = listener();
    const file = path.join(makeFolder({ run: content }), 'run');
    const predictions = await Predictions.read(file, context.report);
    const find = (text: string, id = 'texts/a') => {
      const mentions = predictions.find({ id, text })?.filter(isPlaced);
      return (
        mentions &&
        mark(
          text,
          mentions.flatMap(({ spans }) => spans),
        )
      );
    };
    return { find, problems: context.problems };
  }

  const cases: [string, string, string][] = [
    ['the same text under another name', jsonLines({ id: '17', text: TEXT, ents }), FOUND],
    ['a text without a name', jsonLines({ text: TEXT, ents }), FOUND],
    ['bare offsets under its path', jsonLines({ id: 'texts/a.txt', ents }), FOUND],
    ['bare offsets from another folder', jsonLines({ id: 'C:\\work\\texts\\a.txt', ents }), FOUND],
    ['words without offsets', jsonLines({ id: 'a', entities: [{ text: 'podagra' }] }), FOUND],
    ['PubTator', `a|t|${TEXT}\na|a|\na\t8\t15\tpodagra\tDisease\tD1\n`, FOUND],
    [
      'a text that was edited since',
      jsonLines({ id: 'a', text: TEXT, ents }),
      `Note 😀. ${FOUND} The end.`,
    ],
    [
      'an edited text without a name',
      jsonLines({ text: TEXT, ents }),
      FOUND.replace('She', 'My aunt'),
    ],
    [
      'a text that the model read line by line',
      jsonLines(
        { text: 'A podagra again.', ents: [{ start: 2, end: 9, label: 'Disease' }] },
        { text: TEXT, ents },
      ),
      `${FOUND}\nA [podagra] again.\n`,
    ],
  ];
  for (const [title, content, expected] of cases) {
    it(`is placed from ${title}`, async () => {
      const { find, problems } = await read(content);
      assert.deepEqual([find(marked(expected).text), problems], [expected, []]);
    });
  }

  it('says nothing about another text, even of the same name', async () => {
    const { find } = await read(jsonLines({ id: 'a', text: TEXT, ents }));
    assert.equal(find('Quite different words stand here.'), undefined);
  });

  it('keeps apart texts of one name in two folders', async () => {
    const { find } = await read(
      jsonLines(
        { id: 'old/a', ents },
        { id: 'new/a', ents: [{ start: 0, end: 3, label: 'Person' }] },
      ),
    );
    assert.deepEqual(
      [find(TEXT, 'old/a'), find(TEXT, 'new/a')],
      [FOUND, TEXT.replace('She', '[She]')],
    );
  });

  it('follows edits with bare offsets once they have fitted, and otherwise reports them', async () => {
    const content = jsonLines({ id: 'a', ents });
    const [open, closed] = [await read(content), await read(content)];
    open.find(TEXT);
    assert.equal(open.find(`A ${TEXT}`), `A ${FOUND}`);
    assert.equal(closed.find(`A ${TEXT}`), `A ${TEXT}`);
    assert.match(reported(closed.problems), /offsets for "texts\/a" miss its words/);
  });

  it('reports a broken line, and uses the others', async () => {
    const { find, problems } = await read(
      `${jsonLines({ id: 'a', text: TEXT, ents })}{"id": "b", "en`,
    );
    assert.deepEqual([find(TEXT), problems.map(({ line }) => line)], [FOUND, [2]]);
  });
});
