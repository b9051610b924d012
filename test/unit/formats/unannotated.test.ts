// An unannotated task must not be read as a gold text without mentions.
import assert from 'node:assert/strict';
import { labelStudio } from '../../../src/formats/labelStudio';
import { prodigy } from '../../../src/formats/prodigy';
import { Input } from '../../../src/io/input';
import { collect, listener } from '../../support/core';
import { jsonLines, reported } from '../../support/summaries';

const spans = [{ start: 0, end: 4 }];

/** The first of each has been annotated, and found to have no mentions. */
const TASKS = new Map([
  [
    labelStudio,
    [[{ result: [] }], [], [{ result: [], was_cancelled: true }], []].map((annotations, id) => {
      return { id, data: { text: 'Rome' }, annotations };
    }),
  ],
  [
    prodigy,
    [{ answer: 'accept' }, { answer: 'ignore', spans }, { answer: 'reject' }, { spans }].map(
      (task, id) => ({ id, text: 'Rome', ...task }),
    ),
  ],
]);

describe('tasks that nobody has annotated', () => {
  for (const [format, tasks] of TASKS) {
    async function read(side) {
      const { problems, report } = listener();
      const input = await Input.fromString('f', jsonLines(...tasks), { report, side });
      const ids = (await collect(format.read(input))).map(({ id }) => id);
      return { ids, said: reported(problems) };
    }

    it(`are left out of gold from ${format.title}, and counted`, async () => {
      const { ids, said } = await read('gold');
      assert.deepEqual(ids, ['0']);
      assert.match(said, /warning 2: left out of the gold: 3 texts/);
      assert.deepEqual((await read(undefined)).ids, ['0', '1', '2', '3']);
    });
  }
});
