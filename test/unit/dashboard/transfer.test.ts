import assert from 'node:assert/strict';
import fc from 'fast-check';
import { listCorrections } from '../../../src/dashboard/correctionList';
import { Receiver } from '../../../src/dashboard/receiver';
import { parseReport, Sender } from '../../../src/dashboard/sender';
import { splitJson } from '../../../src/io/splitJson';
import { mapAgain } from '../../../src/util/collections';

const copied = (value) => JSON.parse(JSON.stringify(value));
const rows = (count) => Array.from({ length: count }, (_, at) => ({ id: `row ${at}`, at }));

describe('a value that is sent in parts', () => {
  it('is whole again, with long lists, many keys and a long text at any depth', async () => {
    const texts = Object.fromEntries([['__proto__', 'a'], ...rows(300).map(({ id }) => [id, id])]);
    const lists = [{ cases: rows(500) }, [Array(9000).fill(null), 'x'.repeat(20_000)]];
    const value = { texts, lists, one: { text: 'y'.repeat(20_000) }, small: [1, {}] };
    const sent = splitJson(value);
    assert.ok(JSON.stringify(sent.split).length < 3000);
    assert.deepEqual((await parseReport(copied(sent))).evaluation, value);
  });

  it('needs one new part after an item is put in at the front', () => {
    const known = splitJson({ cases: rows(5000) }).parts.map(({ digest }) => digest);
    const { parts } = splitJson({ cases: [{ id: 'new' }, ...rows(5000)] }, known);
    assert.ok(known.length > 100);
    assert.equal(parts.length, 1);
  });
});

describe("the page's copy of an evaluation", () => {
  /** Messages wait in both directions until `deliver` lets them through. */
  function connected() {
    const waiting = [];
    const sender = new Sender((message) => {
      const sent = copied(message);
      waiting.push(() => receiver.receive(sent));
    });
    const receiver = new Receiver(({ digests }) => waiting.push(() => sender.postParts(digests)));
    const deliver = (count = Infinity) => {
      for (let done = 0; done < count && waiting.length > 0; done++) {
        waiting.shift()();
      }
    };
    return { sender, receiver, deliver };
  }
  const reportOf = (count) => parseReport(splitJson({ suspects: rows(count) }));

  it("equals the extension's, however reports, revisions and requests overtake each other", async () => {
    const reports = await Promise.all([10, 2000, 4000].map(reportOf));
    const step = fc.tuple(fc.constantFrom('show', 'revise', 'deliver'), fc.nat(2));
    const property = fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      const { sender, receiver, deliver } = connected();
      const finished = { status: 'finished', run: 1 };
      sender.show(finished, reports[1]);
      steps.forEach(([action, number], at) =>
        ({
          show: () => sender.show(finished, reports[number]),
          revise: () => sender.revise({ evaluation: { [`field ${at}`]: number } }),
          deliver: () => deliver(number + 1),
        })[action](),
      );
      deliver();
      assert.deepEqual(copied(receiver.state), sender.finished);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('shows a revision while a newer report is still on its way', async () => {
    const { sender, receiver, deliver } = connected();
    const finished = { status: 'finished', run: 1 };
    sender.show(finished, await reportOf(10));
    deliver();
    sender.show(finished, await reportOf(9000));
    sender.revise({ finished: { isPending: true } });
    deliver(2);
    const { isPending, evaluation } = receiver.latest!;
    assert.deepEqual([isPending, evaluation.suspects!.length], [true, 10]);
  });
});

describe('mapping a list again', () => {
  it('converts only the new items', () => {
    const converted = [];
    const map = mapAgain((item: number) => converted.push(item) && 2 * item);
    map([1, 2, 3, 4, 5]);
    assert.deepEqual(map([9, 1, 4, 7, 5]), [18, 2, 8, 14, 10]);
    assert.deepEqual(converted.slice(5), [9, 7]);
  });
});

describe('the list of corrections', () => {
  const words = { spans: [[0, 4]] };
  const add = { action: 'edit', document: 'a', add: { ...words, ids: ['D1'] } };
  const remove = { action: 'edit', document: 'a', remove: words };
  const same = { action: 'sameIds', ids: ['D1', 'D2'] };
  const listed = (...corrections) =>
    listCorrections(corrections).map((one) => [one.correction, one.earlier, one.isBuiltOn]);

  it('has the latest first, and a line that a merge repeated once', () => {
    assert.deepEqual(listed(add, same, { ...add, author: 'annotator-b' }, same), [
      [same, 0, false],
      [add, 0, false],
    ]);
  });

  it('offers only the latest correction of some words for withdrawal', () => {
    const elsewhere = { ...add, document: 'b' };
    assert.deepEqual(listed(elsewhere, add, remove, add), [
      [add, 1, false],
      [remove, 0, true],
      [add, 0, true],
      [elsewhere, 0, false],
    ]);
  });
});
