import assert from 'node:assert/strict';
import fc from 'fast-check';
import { FILES_AT_ONCE } from '../../../src/annotations/sidecarSync';
import { ownTurn } from '../../../src/util/slices';
import { fakeClock, linking, MemoryDisk, windowOn } from '../../support/memoryStore';

const TEXT = 'gout and flu and pox';

async function setUp(disk) {
  const window = windowOn(disk);
  const [a, b] = [await window.open('a.txt', TEXT), await window.open('b.txt', TEXT)];
  const decide = (file, words, id, scope) =>
    window.store.apply({ label: `${words}=${id}`, scope, files: [linking(file, words, id)] });
  const saved = async (path = 'a.txt') => {
    await window.saver.flush();
    return window.disk.decisionsOn(path);
  };
  return { ...window, a, b, decide, saved };
}

describe('the store', () => {
  fakeClock();

  it('has one file for each path, and opening writes nothing', async () => {
    const { store, a, disk, saver } = await setUp();
    assert.equal(store.open('a.txt', TEXT), a);
    await saver.flush();
    assert.equal(disk.writes, 0);
  });

  it('sends one event with the changed range, before anything is written', async () => {
    const { store, a, disk, decide } = await setUp();
    const events = [];
    store.on('change', ({ cause, range }) => events.push({ cause, range, writes: disk.writes }));
    await decide(a, 'flu', 'F');
    assert.deepEqual(events, [{ cause: 'decision', range: { start: 9, end: 12 }, writes: 0 }]);
  });

  it('gives no range for an edit that only shifts mentions', async () => {
    const { store, a, decide } = await setUp();
    await decide(a, 'flu', 'F');
    const hasRange = [];
    store.on('change', ({ range }) => hasRange.push(range !== undefined));
    a.edit([{ start: 0, end: 0, text: 'No ' }]);
    a.edit([{ start: 13, end: 14, text: '' }]);
    assert.deepEqual(hasRange, [false, true]);
  });

  it('undoes and redoes a bulk decision on several texts as one step', async () => {
    const { store, a, b, saved } = await setUp();
    await store.apply({ label: 'all', files: [a, b].map((file) => linking(file, 'flu', 'F')) });
    assert.equal((await store.undo()).label, 'all');
    assert.deepEqual(
      [await saved(), await saved('b.txt'), await store.undo()],
      [[], [], undefined],
    );
    await store.redo();
    assert.deepEqual([await saved(), await saved('b.txt')], [['flu=F'], ['flu=F']]);
  });

  it('counts a decision that is made twice as one step', async () => {
    const { store, a, decide, saved } = await setUp();
    await decide(a, 'flu', 'F');
    await decide(a, 'flu', 'F');
    await store.undo();
    assert.deepEqual(await saved(), []);
  });

  it('has nothing to redo after a new decision', async () => {
    const { store, a, decide } = await setUp();
    await decide(a, 'flu', 'F');
    await store.undo();
    await decide(a, 'pox', 'P');
    assert.equal(await store.redo(), undefined);
  });

  it('undoes only the steps of the scope that asks', async () => {
    const { store, a, decide, saved } = await setUp();
    await decide(a, 'gout', 'G', 'gold');
    await decide(a, 'flu', 'F');
    await decide(a, 'pox', 'P', 'other gold');
    await store.undo('gold');
    assert.deepEqual(await saved(), ['flu=F', 'pox=P']);
    await store.undo();
    assert.deepEqual([await saved(), await store.undo()], [['pox=P'], undefined]);
  });

  it('applies and reverts an effect with its step, and records no step whose effect fails', async () => {
    const { store, a, saved } = await setUp();
    const log = [];
    const effect = { apply: async () => log.push('apply'), revert: async () => log.push('revert') };
    await store.apply({ label: 'curating', effect });
    await store.undo();
    await store.redo();
    const failing = { apply: () => Promise.reject(new Error('read-only')) };
    const files = [linking(a, 'flu', 'F')];
    await assert.rejects(store.apply({ label: 'failing', effect: failing, files }), /read-only/);
    assert.deepEqual(log, ['apply', 'revert', 'apply']);
    assert.deepEqual([await saved(), store.undoable().length], [[], 1]);
  });

  it("spares another window's decision on the same words, and says so", async () => {
    const mine = await setUp();
    await mine.decide(mine.a, 'flu', 'mine');
    await mine.saved();
    const theirs = await setUp(mine.disk);
    await theirs.decide(theirs.a, 'flu', 'theirs');
    await theirs.saved();
    const superseded = [];
    mine.store.on('superseded', ({ words }) => superseded.push(words));
    await mine.store.undo();
    assert.deepEqual([await mine.saved(), superseded], [['flu=theirs'], ['flu']]);
  });

  it('spares a decision of another scope on the same words, which that scope can still undo', async () => {
    const { store, a, decide, saved } = await setUp();
    await decide(a, 'flu', 'first');
    await decide(a, 'flu', 'fixed', 'gold');
    await decide(a, 'flu', 'last');
    const superseded = [];
    store.on('superseded', ({ words }) => superseded.push(words));
    await store.undo('gold');
    assert.deepEqual([await saved(), superseded], [['flu=last'], ['flu']]);
    await store.undo();
    assert.deepEqual(await saved(), ['flu=fixed']);
  });

  it('does not bring a decision back to words that another window has decided since', async () => {
    const mine = await setUp();
    await mine.decide(mine.a, 'flu', 'mine');
    await mine.store.undo();
    await mine.saved();
    const theirs = await setUp(mine.disk);
    await theirs.decide(theirs.a, 'flu', 'theirs');
    await theirs.saved();
    await mine.store.redo();
    assert.deepEqual(await mine.saved(), ['flu=theirs']);
  });

  it('brings a decision back beside one that it stood beside before', async () => {
    const { store, a, saved } = await setUp();
    const [one, other] = ['A', 'B'].flatMap((id) => linking(a, 'flu', id).added);
    await store.apply({ label: 'both', files: [{ file: a, removed: [], added: [one, other] }] });
    await store.apply({ label: 'keeping A', files: [{ file: a, removed: [other], added: [] }] });
    await store.undo();
    assert.deepEqual(await saved(), ['flu=A', 'flu=B']);
  });

  it('can undo a step that was redone while a new decision came', async () => {
    const { store, a, decide } = await setUp();
    await decide(a, 'gout', 'G', 'gold');
    await store.undo('gold');
    await decide(a, 'flu', 'F');
    await store.undo();
    await Promise.all([store.redo(), decide(a, 'pox', 'P')]);
    const labelsIn = (scope) => store.undoable(scope).map(({ label }) => label);
    assert.deepEqual([labelsIn(), labelsIn('gold')], [['pox=P', 'flu=F'], []]);
  });

  it('saves what a plain history gives, after any decisions, undos and redos', async () => {
    const words = ['gout', 'flu', 'pox'];
    const decision = fc.tuple(fc.constantFrom(...words), fc.constantFrom('A', 'B'));
    const steps = fc.array(fc.oneof(decision, fc.constantFrom('undo', 'redo', 'type')));
    const property = fc.asyncProperty(steps, async (all) => {
      const { store, a, decide, saved } = await setUp();
      let [states, at] = [[{}], 0];
      for (const step of all) {
        if (step === 'type') {
          a.edit([{ start: 0, end: 0, text: 'x ' }]);
        } else if (typeof step === 'string') {
          await store[step]();
          at = step === 'undo' ? Math.max(0, at - 1) : Math.min(states.length - 1, at + 1);
        } else {
          await decide(a, ...step);
          if (states[at][step[0]] !== step[1]) {
            states = [...states.slice(0, at + 1), { ...states[at++], [step[0]]: step[1] }];
          }
        }
      }
      const expected = words
        .filter((word) => states[at][word])
        .map((word) => `${word}=${states[at][word]}`);
      assert.deepEqual((await saved()).sort(), expected.sort());
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('the saver', () => {
  const wait = fakeClock();

  it('merges with what another window has written meanwhile', async () => {
    const mine = await setUp();
    const theirs = await setUp(mine.disk);
    await Promise.all([mine.decide(mine.a, 'gout', 'G'), theirs.decide(theirs.a, 'pox', 'P')]);
    await theirs.saved();
    assert.deepEqual(await mine.saved(), ['gout=G', 'pox=P']);
  });

  it('backs up a decision that cannot be written, and tries again every five seconds', async () => {
    const { a, disk, saver, backedUp, decide } = await setUp();
    const events = [];
    saver.on('failed', ({ isBackedUp }) => events.push(`failed, backed up: ${isBackedUp}`));
    saver.on('recovered', () => events.push('recovered'));
    disk.isFull = true;
    await decide(a, 'flu', 'F');
    await wait();
    assert.deepEqual([events, backedUp.has(a)], [['failed, backed up: true'], true]);
    await wait(5000);
    disk.isFull = false;
    await wait(5000);
    assert.deepEqual([events.length, events.at(-1), backedUp.has(a)], [3, 'recovered', false]);
    assert.deepEqual(disk.decisionsOn('a.txt'), ['flu=F']);
  });

  it('backs up the places in unsaved text when the user pauses, and not before', async () => {
    const { a, scheduler, backedUp, dirty, decide, saved } = await setUp();
    await decide(a, 'flu', 'F');
    await saved();
    dirty.add(a);
    for (const text of 'No ') {
      scheduler.noteKey();
      a.edit([{ start: 0, end: 0, text }]);
      await wait(900);
    }
    assert.equal(backedUp.has(a), false);
    await wait(100);
    assert.equal(backedUp.has(a), true);
  });
});

describe('a decision in many texts', () => {
  it('uses only a few files at a time, when it is saved and when it is undone', async () => {
    const disk = new MemoryDisk();
    const busy = { readIfExists: 0, replaceIfUnchanged: 0 };
    const most = { ...busy };
    for (const name of Object.keys(busy)) {
      const access = disk[name];
      disk[name] = async (...args) => {
        most[name] = Math.max(most[name], ++busy[name]);
        await ownTurn();
        busy[name]--;
        return access(...args);
      };
    }
    const { store, saver, open } = windowOn(disk);
    const files = [];
    for (let index = 0; index < 100; index++) {
      files.push(await open(`${index}.txt`, 'Some flu.'));
    }
    await store.apply({ label: 'flu', files: files.map((file) => linking(file, 'flu', 'F')) });
    await saver.flush();
    assert.ok(files.every(({ textPath }) => disk.decisionsOn(textPath).join() === 'flu=F'));
    await store.undo();
    await saver.flush();
    assert.ok(files.every(({ textPath }) => disk.decisionsOn(textPath).length === 0));
    assert.deepEqual(most, { readIfExists: FILES_AT_ONCE, replaceIfUnchanged: FILES_AT_ONCE });
  });
});
