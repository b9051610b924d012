import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { AnnotatedFile } from '../../../src/annotations/annotatedFile';
import { TrackedText } from '../../../src/annotations/trackedText';

const LINE = 'The patient has rheumatoid arthritis, and had it years ago too.\n';
const TEXT = LINE.repeat(8000);
const ROUNDS = 40;

function termIn(line) {
  const start = line * LINE.length + LINE.indexOf('rheumatoid');
  return { start, end: start + 'rheumatoid arthritis'.length };
}

function rejected(line) {
  return { spans: [termIn(line)], status: 'REJECTED', meanings: [] };
}

/** It changes the context of that line's term, and moves nothing. */
function editIn(line) {
  const start = line * LINE.length;
  return { start, end: start + 3, text: 'Our' };
}

/** How many times the text's size stays on the heap after all rounds. */
function copiesKeptBy(round) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  collect();
  const before = process.memoryUsage().heapUsed;
  for (let line = 0; line < ROUNDS; line++) {
    round(line);
  }
  collect();
  return (process.memoryUsage().heapUsed - before) / TEXT.length;
}

describe('earlier versions of an edited text', () => {
  it('are not kept in memory by the decisions that were made in them', () => {
    const file = new AnnotatedFile('long.txt', TEXT);
    const copies = copiesKeptBy((line) => {
      file.edit([editIn(line)]);
      file.apply(file.replacing(rejected(line)));
    });
    assert.ok(copies < ROUNDS / 4, `${copies} copies`);
    assert.equal(file.placed.length, ROUNDS);
  });

  it('are not kept in memory by the anchors that were renewed in them', () => {
    const file = new AnnotatedFile('long.txt', TEXT);
    const mentions = Array.from({ length: ROUNDS }, (_, line) => file.track(rejected(line)));
    const text = new TrackedText(TEXT);
    const copies = copiesKeptBy((line) => {
      text.apply([editIn(line)]);
      text.renew(mentions[line]);
    });
    assert.ok(copies < ROUNDS / 4, `${copies} copies`);
    assert.ok(mentions.every(({ record }) => record.anchor.before.endsWith('Our patient has ')));
  });
});
