import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { corrected, toCorrection } from '../../../src/evaluate/corrections';
import {
  editOfSuspect,
  fixesFor,
  goldSpelling,
  takingAttributes,
  takingSystem,
} from '../../../src/evaluate/fixes';
import { evaluate } from '../../../src/evaluate/evaluate';
import { LiveScores } from '../../../src/evaluate/live/liveScores';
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

describe('a fix of classes and attributes', () => {
  const TEXT = 'Ada left Rome for Bath';
  const marked = (words, className, attributes?, link?) => ({
    spans: [{ start: TEXT.indexOf(words), end: TEXT.indexOf(words) + words.length }],
    status: 'REVIEWED',
    className,
    attributes,
    link,
    meanings: [],
  });
  const corpusOf = (mentions) =>
    collectCorpus('', [{ id: 'd', text: TEXT, sections: [], mentions }]);
  const said = (mentions) =>
    mentions.map(({ spans, status, className, attributes, link }) =>
      [TEXT.slice(spans[0].start, spans[0].end), status, className, link?.ids ?? link?.kind]
        .concat(Object.entries(attributes ?? {}).map((entry) => entry.join('=')))
        .filter(Boolean)
        .join(' '),
    );

  /** Makes every fix of one kind in a corrections file and in a sidecar, which must agree. */
  async function fixed(mentions, output, kind) {
    const [original, system] = await Promise.all([mentions, output].map(corpusOf));
    const { systems, classNames } = evaluate(original, [system], { details: ['causes'] });
    const [{ cases, classesOnly, attributes = {} }] = systems;
    const style = {
      spell: String,
      classNames,
      classesOnly,
      attributeNames: Object.keys(attributes),
    };
    const edits = cases
      .filter((item) =>
        fixesFor(item, { canCurate: true, hasText: true, classesOnly }).includes(kind),
      )
      .map((item) => (kind === 'takeSystem' ? takingSystem(item, style) : takingAttributes(item)));

    const gold = path.join(makeFolder(), 'gold');
    await editCorrections(gold, { added: edits.map((edit) => toCorrection(edit, TEXT)) });
    const corrections = await readCorrections(gold);
    const twice = [...corrections, ...corrections].map((record) => ({ record }));
    const { corpus } = corrected(original, twice, assert.fail);
    const live = new LiveScores({ original, corrections: [] }, [system], { errorLimit: Infinity });
    const [update] = live.update({ original, corrections }).systems;
    const [full] = evaluate(corpus, [system], { measures: ['all-tagging'] }).systems;
    assert.deepEqual([update.measures, update.added.length], [full.measures, edits.length]);

    const file = new AnnotatedFile(gold, TEXT);
    file.apply({ removed: [], added: mentions.map((mention) => file.track(mention)) });
    edits.forEach((edit) => file.apply(sidecarChange(file, edit, { scoredText: TEXT })));
    assert.deepEqual(said(file.mentions()), said(corpus.documents.get('d')[0].mentions));
    return said(file.mentions());
  }

  it('stores a class alone in a gold without links, and keeps its attributes', async () => {
    const gold = [
      marked('Ada', 'Person', { sure: 'no' }),
      marked('left Rome', 'Place', { old: 'true' }),
    ];
    const link = { kind: 'concepts', ids: ['Q1'] };
    const system = [
      marked('Ada', 'Ship'),
      marked('Rome', 'Place'),
      marked('Bath', 'place', { Old: 'true', model: 'x' }, link),
    ];
    assert.deepEqual(await fixed(gold, system, 'takeSystem'), [
      'Ada REVIEWED Ship sure=no',
      'Rome REVIEWED Place old=true',
      'Bath REVIEWED Place old=true',
    ]);
  });

  it("takes the system's attributes, and keeps the link", async () => {
    const [a, b] = ['Q1', 'Q2'].map((id) => ({ kind: 'concepts', ids: [id] }));
    const gold = [
      marked('Ada', 'X', { Negated: 'true', side: 'left' }, a),
      marked('Rome', 'X', undefined, a),
    ];
    const system = [
      marked('Ada', 'X', { Side: 'right' }, b),
      marked('Rome', 'X', { negated: 'true' }, a),
    ];
    assert.deepEqual(await fixed(gold, system, 'takeAttributes'), [
      'Ada REVIEWED X Q1 side=right',
      'Rome REVIEWED X Q1 Negated=true',
    ]);
    assert.equal(
      (await fixed(gold, system, 'takeSystem'))[0],
      'Ada REVIEWED X Q2 Negated=true side=left',
    );
  });

  it('gives a suspect no link in a gold that has none', () => {
    const gold = { kind: 'none', concepts: [], className: 'Place', spans: [] };
    const style = { spell: String, classNames: ['Place', 'Person'], classesOnly: true };
    for (const correction of [
      { kind: 'reclass', className: 'Person' },
      { kind: 'add', className: 'Person', ids: [] },
    ]) {
      const { add } = editOfSuspect({ spans: [], gold, correction }, style);
      assert.deepEqual([add.className, add.link], ['Person', undefined]);
    }
  });

  it('is stored in version 2 only while the file needs it', async () => {
    const gold = path.join(makeFolder(), 'gold');
    const content = readFileSync(
      path.join(__dirname, '../../fixtures/stored/v2.corrections.jsonl'),
      'utf8',
    );
    const stored = () => readFileSync(`${gold}.corrections.jsonl`, 'utf8');
    writeFileSync(`${gold}.corrections.jsonl`, content);
    const all = await readCorrections(gold);
    const original = await corpusOf([marked('Ada', 'Person', { sure: 'no' })]);
    const { corpus } = corrected(
      original,
      all.map((record) => ({ record })),
      assert.fail,
    );
    assert.deepEqual(said(corpus.documents.get('d')[0].mentions), [
      'Ada REVIEWED Person Q1 negated=true',
      'Rome REVIEWED Place nil',
      'Bath REVIEWED Place',
    ]);
    await editCorrections(gold, { removed: all.slice(1) });
    assert.match(stored(), /^.*"version":1\}\n.*\n$/);
    await editCorrections(gold, { added: all.slice(1) });
    assert.equal(stored(), content);
  });
});
