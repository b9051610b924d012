import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { corrected, toCorrection } from '../../../src/evaluate/corrections';
import { editOfSuspect, fixesFor, goldSpelling, takingSystem } from '../../../src/evaluate/fixes';
import { AnnotatedFile } from '../../../src/annotations/annotatedFile';
import {
  editCorrections,
  readCorrections,
  withdrawCorrections,
} from '../../../src/workspace/corpus/goldFiles';
import { sidecarChange } from '../../../src/workspace/corpus/goldSidecar';
import { referent } from '../../support/cli';
import { annotatedText } from '../../support/sidecars';
import { makeFolder } from '../../support/workspace';
import { errorsOf, evaluationOf } from '../dashboard/support';
import { documentOf } from './causesSupport';
import { syncOf } from '../../support/annotations';

/** The gold's mentions after some corrections, as "words|link|class", and how many count. */
async function after(gold, records) {
  const original = await collectCorpus('', [documentOf(gold)]);
  const misses = [];
  const entries = records.map((record) => ({ record }));
  const { corpus, corrections } = corrected(original, entries, (_, cause) => misses.push(cause));
  const [{ text, mentions }] = corpus.documents.get('d');
  const signature = mentions.map(({ spans: [{ start, end }], link, className }) =>
    [text.slice(start, end), link.ids ?? `NIL${link.cluster ?? ''}`, className]
      .filter(Boolean)
      .join('|'),
  );
  return { mentions: signature, count: corrections.length, misses };
}

const styleOf = ({ systems, classNames }, scoredClass) => ({
  spell: goldSpelling(systems.flatMap(({ cases }) => cases)),
  classNames,
  scoredClass,
});

describe('corrections', () => {
  const GOLD = '[ab|A] c';
  const edit = (parts) => ({ action: 'edit', document: 'd', ...parts });
  const [ab, a, c] = [
    [0, 2],
    [0, 1],
    [3, 4],
  ].map((span) => ({ spans: [span] }));
  const addC = edit({ add: { ...c, ids: ['C'] } });
  const removeC = edit({ remove: c });
  const relink = (words, id) => edit({ remove: words, add: { ...words, ids: [id] } });
  const shorten = edit({ remove: ab, add: { ...a, ids: ['A'] } });

  it('count once if a line stands twice, whoever wrote it', async () => {
    const sameIds = { action: 'sameIds', ids: ['A', 'B'] };
    for (const one of [addC, edit({ remove: ab }), relink(ab, 'B'), shorten, sameIds]) {
      const once = await after(GOLD, [one]);
      assert.deepEqual([once.count, once.misses], [1, []]);
      assert.deepEqual(await after(GOLD, [one, { ...one, author: 'other' }]), once);
    }
  });

  it('are made again if they were reversed in between', async () => {
    const back = await after(GOLD, [relink(ab, 'B'), relink(ab, 'A'), relink(ab, 'B')]);
    assert.deepEqual(back.mentions, ['ab|B']);
    assert.deepEqual((await after(GOLD, [addC, removeC, addC])).mentions, ['ab|A', 'c|C']);
  });

  it('give the same gold if a merge repeats the whole file', async () => {
    const steps = [addC, removeC, relink(c, 'D'), relink(ab, 'B'), relink(a, 'E'), shorten];
    const isSettled = async (records) => {
      const once = await after(GOLD, records);
      fc.pre(once.misses.length === 0);
      assert.deepEqual(await after(GOLD, [...records, ...records]), once);
    };
    const files = fc.shuffledSubarray(steps);
    await fc.assert(fc.asyncProperty(files, isSettled), { seed: 1, numRuns: 100 });
  });

  it('are skipped if the corpus already has them, and reported if they conflict with it', async () => {
    assert.deepEqual(await after('[a|A]b [c|C]', [addC, shorten]), {
      mentions: ['a|A', 'c|C'],
      count: 0,
      misses: [],
    });
    assert.deepEqual((await after('ab c', [shorten])).misses, [
      'the gold no longer has the mention that this corrects',
    ]);
  });

  it('that the first release stored twice are scored once', () => {
    const stored = (name) =>
      readFileSync(path.join(__dirname, '../../fixtures/stored/v1-reviewed', name));
    const cwd = makeFolder({
      gold: stored('gold.pubtator'),
      run: stored('run.pubtator'),
      'gold.corrections.jsonl': stored('double-clicks.corrections.jsonl'),
    });
    const { stdout, stderr } = referent(['evaluate', 'gold', 'run', '--json'], { cwd });
    const { gold, systems, corrected: made } = JSON.parse(stdout);
    // Ten, with one added and one removed. Two links were right, and three corrections add one each.
    assert.deepEqual([made.count, gold.mentions, systems[0].outcomes['correct link']], [4, 10, 5]);
    assert.doesNotMatch(stderr, /corrections\.jsonl/);
    const exported = referent(['convert', 'gold', '--corrected', '--to', 'pubtator'], { cwd });
    assert.equal(exported.stdout.match(/\tfever\t/g).length, 1);
  });

  it('are undone without removing an equal earlier line', async () => {
    const gold = path.join(makeFolder(), 'gold');
    await editCorrections(gold, { added: [addC, removeC, addC, { ...addC, author: 'other' }] });
    await withdrawCorrections(gold, [{ correction: addC, earlier: 1 }]);
    assert.deepEqual(await readCorrections(gold), [addC, removeC]);
    await withdrawCorrections(gold, [{ correction: removeC, earlier: 0 }]);
    assert.deepEqual(await readCorrections(gold), [addC]);
  });
});

describe("taking the system's answer", () => {
  /** The gold's mentions once the first error is fixed. */
  async function taken(gold, system, className) {
    const report = await evaluationOf(gold, [system], { className });
    const edit = takingSystem(errorsOf(report)[0], styleOf(report, className));
    const { mentions, misses } = await after(gold, [toCorrection(edit, documentOf(gold).text)]);
    assert.deepEqual(misses, []);
    return mentions;
  }

  it('replaces a mention of a class that is not scored, and leaves one that is nested', async () => {
    assert.deepEqual(await taken('[a|A|X] [b|B|Y]', '[a|A|X] [b|C|X]', 'X'), ['a|A|X', 'b|C|X']);
    assert.deepEqual(await taken('[a|A|X] [b|B|Y] c', '[a|A|X] [b c|C|X]', 'X'), [
      'a|A|X',
      'b c|C|X',
      'b|B|Y',
    ]);
  });

  it("keeps to the gold's classes", async () => {
    assert.deepEqual(await taken('[a|A|Modifier]', '[a|B|Disease]'), ['a|B|Modifier']);
    assert.deepEqual(await taken('[a|A|Drug] b', '[a|A|drug] [b|B|drug]'), [
      'a|A|Drug',
      'b|B|Drug',
    ]);
    assert.deepEqual(await taken('[a|A|X] b', '[a|A] [b|B]'), ['a|A|X', 'b|B|X']);
    assert.deepEqual((await taken('[a|A|X] b [c|C|Y]', '[a|A] [b|B] c', 'X'))[1], 'b|B|X');
  });

  it('finds a mention that has a blank at its edge', async () => {
    assert.deepEqual(await taken('[a |A]b', '[a|B] b'), ['a|B']);
  });

  it("keeps the gold's NIL cluster", async () => {
    assert.deepEqual(await taken('[a b|NILx]', 'a [b|NIL7]'), ['b|NILx']);
  });

  it('is not offered where it would change nothing', async () => {
    const [right] = (await evaluationOf('[a|A]', ['[a|A]'])).systems[0].cases;
    assert.deepEqual(fixesFor(right, {}), ['removeGold']);
  });
});

describe('an error at a mention of a class that is not scored', () => {
  it('shows that mention, and has it as its cause', async () => {
    const report = await evaluationOf('[a|A|X] [b|B|Y]', ['[a|A|Y] [b|C|X]'], { className: 'X' });
    assert.deepEqual(
      errorsOf(report).map(({ outcome, otherClass, cause }) => [
        outcome,
        otherClass.className,
        cause.name,
      ]),
      [
        ['missing', 'Y', 'Cross-Type Disambiguation'],
        ['extra', 'Y', 'Cross-Type Disambiguation'],
      ],
    );
  });
});

describe('a suspect', () => {
  const GOLD = '[Gout|MESH:D1|X], [Gout|MESH:D1|X], [Gout|MESH:D1|X], ';
  const SYSTEM = '[Gout|D1|X], [Gout|D1|X], [Gout|D1|X], [Gout|D1|X]';

  it("is corrected with the gold's spelling of the id, whatever is compared", async () => {
    const report = await evaluationOf(`${GOLD}Gout`, [SYSTEM], { ignorePrefixes: true });
    assert.deepEqual(editOfSuspect(report.suspects[0], styleOf(report)).add.link.ids, ['MESH:D1']);
  });

  it('is not raised for words that the gold gives a class that is not scored', async () => {
    const suspectsIn = async (last) =>
      (await evaluationOf(GOLD + last, [SYSTEM], { className: 'X' })).suspects;
    assert.deepEqual([(await suspectsIn('Gout')).length, await suspectsIn('[Gout|C1|Y]')], [1, []]);
  });
});

describe('a fix in a sidecar', () => {
  const TEXT = 'gout and cold';

  /** Takes "cold" for D2, on a row that was scored with `gold`, where the sidecar has these decisions. */
  async function changeWith(gold, decisions) {
    const file = new AnnotatedFile(
      path.join(makeFolder(annotatedText('a.txt', TEXT, decisions)), 'a.txt'),
      TEXT,
    );
    await syncOf(file).reload();
    const report = await evaluationOf(gold, ['gout and [cold|D2]']);
    const edit = takingSystem(errorsOf(report)[0], styleOf(report));
    const change = sidecarChange(file, edit, { scoredText: TEXT });
    return (
      change &&
      (file.apply(change), file.mentions().map(({ status, link }) => [status, ...link.ids]))
    );
  }

  it('takes the place of the mention, of a suggestion or of a rejection', async () => {
    const fixed = [['REVIEWED', 'D2']];
    assert.deepEqual(await changeWith('gout and [cold|D1]', [{ words: 'cold', id: 'D1' }]), fixed);
    assert.deepEqual(await changeWith('gout and[ cold|D1]', [{ words: ' cold', id: 'D1' }]), fixed);
    assert.deepEqual(
      await changeWith(TEXT, [{ words: 'cold', id: 'D1', status: 'SELECTED' }]),
      fixed,
    );
    assert.deepEqual(await changeWith(TEXT, [{ words: 'cold', status: 'REJECTED' }]), fixed);
  });

  it('is not made over a decision that came after the scores', async () => {
    assert.equal(await changeWith('gout and [cold|D1]', [{ words: 'cold', id: 'D3' }]), undefined);
    assert.equal(await changeWith('gout and [cold|D1]', []), undefined);
    assert.equal(await changeWith(TEXT, [{ words: 'cold', id: 'D2' }]), undefined);
  });
});
