import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import {
  countOf,
  FAULT_NAMES,
  findingsFor,
  plantFaults,
  withRandomErrors,
} from '../../../bench/causes/plantedFaults';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import { errorKey, errorKeyOfCase } from '../../../src/evaluate/findings/errorKey';
import { formatNamed } from '../../../src/formats/registry';
import { linkTo } from '../../../src/model/mention';
import { referent } from '../../support/cli';
import { vocabularyOf, writeAs } from '../../support/core';
import { makeFolder } from '../../support/workspace';
import { documentOf } from './causesSupport';
import { changed, generateGold, OBO, withoutTexts } from './findingsSupport';

describe('findings', () => {
  const gold = generateGold(120, 1);
  let knowledgeBase;
  before(async () => ({ knowledgeBase } = await vocabularyOf(OBO)));

  async function scored(right, output, options = {}) {
    const [ofGold, ofSystem] = await Promise.all(
      [right, output].map((side) => collectCorpus('', side)),
    );
    const request = { knowledgeBase, details: ['findings'], measures: ['all-tagging'], ...options };
    return evaluate(ofGold, [ofSystem], request).systems[0];
  }

  for (const names of [...FAULT_NAMES.map((name) => [name]), FAULT_NAMES]) {
    it(`reports ${names.join(', ')}, each within a tenth, and nothing else`, async () => {
      const { output, counts } = plantFaults(gold, names, knowledgeBase, 2);
      const findings = await findingsFor(gold, output, knowledgeBase);
      for (const [name, planted] of counts) {
        const found = countOf(findings, name);
        assert.ok(
          planted > 10 && Math.abs(found - planted) <= planted / 10,
          `${name}: ${found} of ${planted}`,
        );
      }
      assert.equal(findings.length, names.length);
    });
  }

  it('does not take frequent words for repeats, which they are in a long document', async () => {
    const long = [0, 1, 2].map((part) => {
      const own = gold.filter((_, index) => index % 3 === part);
      let offset = 0;
      const mentions = own.flatMap(({ text, mentions: all }) => {
        const from = (offset += text.length) - text.length;
        return all.map((one) => ({
          ...one,
          spans: one.spans.map(({ start, end }) => ({ start: from + start, end: from + end })),
        }));
      });
      return { ...own[0], text: own.map(({ text }) => text).join(''), mentions };
    });
    const { output, counts } = plantFaults(long, ['missedWords'], knowledgeBase, 1);
    const findings = await findingsFor(long, output, knowledgeBase);
    assert.deepEqual(
      findings.map(({ kind, count }) => [kind, count]),
      [...counts],
    );
  });

  it('has none for a perfect run, or for random errors', async () => {
    assert.deepEqual(await findingsFor(gold, gold, knowledgeBase), []);
    for (const seed of [1, 2, 3, 4]) {
      const output = withRandomErrors(gold, seed);
      assert.deepEqual(await findingsFor(gold, output, knowledgeBase), []);
      assert.deepEqual(await findingsFor(withoutTexts(gold), withoutTexts(output)), []);
    }
  });

  it('gives the F1 of a full run on the fixed output, best first, with no error twice', async () => {
    // Some spans have two mentions on a side, and chance adds its own errors.
    const twice = (mention, { index }) =>
      index === 1 ? [mention, { ...mention, link: linkTo('T:7') }] : undefined;
    const right = changed(gold, twice);
    const output = withRandomErrors(plantFaults(right, FAULT_NAMES, knowledgeBase, 3).output, 3);
    const { findings, cases } = await scored(right, output, { details: ['findings', 'causes'] });
    assert.ok(findings.length >= 5);
    for (const { errors, count, fscoreIfFixed } of findings) {
      const own = cases.filter((item) => errors.includes(errorKeyOfCase(item)));
      assert.equal(own.length, count);
      const spans = new Set(
        own.flatMap(({ documentId, gold: a, system: b }) =>
          [a, b].filter(Boolean).map((side) => errorKey({ documentId, spans: side.spans })),
        ),
      );
      const fixed = output.map((document, index) => {
        const isFixed = (mention) =>
          spans.has(errorKey({ documentId: document.id, spans: mention.spans }));
        return {
          ...document,
          mentions: [
            ...document.mentions.filter((one) => !isFixed(one)),
            ...right[index].mentions.filter(isFixed),
          ],
        };
      });
      assert.equal(
        fscoreIfFixed,
        (await scored(right, fixed, { details: [] })).measures.strong_link_match.fscore,
      );
    }
    const scores = findings.map(({ fscoreIfFixed }) => fscoreIfFixed);
    assert.deepEqual(
      scores,
      scores.toSorted((a, b) => b - a),
    );
    const all = findings.flatMap(({ errors }) => errors);
    assert.equal(new Set(all).size, all.length);
  });

  const numberOf = ({ link }) => Number(link.ids[0].slice(2));
  const relinked = (mention, id) => ({ ...mention, link: linkTo(id) });
  const isRare = (mention) => numberOf(mention) >= 150;
  const at = (index, change) => (mention, site) =>
    site.index === index ? change(mention, site) : undefined;
  const before3 = ({ spans: [{ start }] }) => ({ start: start - 4, end: start - 1 });
  const drop = () => [];
  const ifRare = (change) => (mention, site) =>
    isRare(mention) ? change(mention, site) : undefined;

  /** The sentence, the system's change to the gold, and any change to the gold before that. */
  for (const [sentence, spoil, prepare] of [
    [
      /class Drug: 100% of them, against 0% of the rest/,
      ifRare(drop),
      ifRare((one) => ({ ...one, className: 'Drug' })),
    ],
    [
      /gold concept is not in the knowledge base/,
      ifRare(drop),
      ifRare((one) => relinked(one, `T:${numberOf(one)}0`)),
    ],
    [
      /no gapped mentions/,
      at(0, (one) => ({ ...one, spans: one.spans.slice(1) })),
      at(0, (one) => ({ ...one, spans: [{ start: 0, end: 6 }, ...one.spans] })),
    ],
    [
      /no nested mentions/,
      (one) => (one.note ? [] : undefined),
      at(0, (one) => [
        one,
        { ...one, note: 'outer', spans: [{ start: 0, end: one.spans[0].end }] },
      ]),
    ],
    [
      /several concepts/,
      at(0, (one) => relinked(one, 'T:239')),
      at(0, (one) => ({ ...one, link: linkTo('T:238', 'T:239') })),
    ],
    [
      /never answers NIL/,
      at(0, (one) => relinked(one, 'T:9')),
      at(0, (one) => ({ ...one, link: { kind: 'nil' } })),
    ],
    [
      /no output for 10 documents/,
      (_, { document }) => (/^d\d$/.test(document.id) ? [] : undefined),
    ],
    [
      /stops before the end of 10 documents/,
      (_, { document, index }) => (/^d\d$/.test(document.id) && index > 2 ? [] : undefined),
    ],
    [
      /repeats of words that it has found earlier/,
      (_, { document, index, words }) =>
        document.mentions
          .slice(0, index)
          .some(({ spans: [{ start, end }] }) => document.text.slice(start, end) === words)
          ? []
          : undefined,
    ],
    [/to a sibling/, at(0, (one) => relinked(one, `T:${(numberOf(one) + 40) % 240}`))],
    [
      /vocabulary that the gold never uses, such as CHEBI/,
      at(0, (one) => relinked(one, 'CHEBI:x')),
    ],
    [/unknown to the knowledge base/, at(0, (one) => relinked(one, 'T:999'))],
    [
      /first candidate is right/,
      at(0, (one) => ({
        ...one,
        link: undefined,
        meanings: [{ id: one.link.ids[0], probability: 1 }],
      })),
    ],
    [
      /too early.*most often “the”/,
      at(0, (one) => ({ ...one, spans: [{ ...one.spans[0], start: before3(one).start }] })),
    ],
    [
      /only in punctuation/,
      at(0, (one) => ({ ...one, spans: [{ ...one.spans[0], end: one.spans[0].end + 1 }] })),
    ],
    [
      /inside a word/,
      at(0, (one) => ({ ...one, spans: [{ ...one.spans[0], end: one.spans[0].end - 1 }] })),
    ],
    [
      /The word “the” causes all/,
      (one, { index }) => (index < 3 ? [one, { ...one, spans: [before3(one)] }] : undefined),
    ],
    [/confuses one pair/, (one) => (numberOf(one) === 4 ? relinked(one, 'T:9') : undefined)],
  ]) {
    it(`says ${sentence.source}`, async () => {
      const right = prepare ? changed(gold, prepare) : gold;
      let planted = 0;
      const output = changed(right, (...site) => {
        const spoilt = spoil(...site);
        planted += Number(spoilt !== undefined);
        return spoilt;
      });
      const [first] = (await scored(right, output)).findings;
      assert.match(first.summary, sentence);
      assert.deepEqual([first.count, first.fscoreIfFixed], [planted, 1]);
    });
  }

  it('names concepts where there is no text, and works for spans or ids alone', async () => {
    const output = changed(gold, (mention) => (numberOf(mention) === 4 ? [] : undefined));
    const [byConcept] = await findingsFor(withoutTexts(gold), withoutTexts(output));
    assert.match(byConcept.summary, /^The concept T:4 causes all \d+ of its misses/);

    const spansOnly = await scored(
      gold,
      changed(output, (one) => ({ ...one, link: undefined })),
    );
    const idsOnly = await scored(
      gold,
      changed(output, (one) => ({
        ...one,
        misplacement: 'no offsets',
        unlocated: 'idOnly',
        spans: [{ start: 1e6, end: 1e6 + 1 }],
      })),
      { details: ['findings', 'causes'] },
    );
    const brief = ({ findings }) =>
      findings.map(({ measure, fscoreIfFixed }) => [measure, fscoreIfFixed]);
    assert.deepEqual(brief(spansOnly), [['strong_mention_match', 1]]);
    assert.deepEqual(brief(idsOnly), [['entity_match', 1]]);
    const errors = idsOnly.cases.filter(({ outcome }) => outcome === 'missing');
    assert.deepEqual(errors.map(errorKeyOfCase), idsOnly.findings[0].errors);
  });

  it('prices a gold of classes alone in class F1', async () => {
    const right = changed(gold, (one) => ({
      ...one,
      status: 'REVIEWED',
      link: undefined,
      className: isRare(one) ? 'Drug' : 'Disease',
    }));
    const output = changed(right, (one, { index }) =>
      index < 5 ? { ...one, className: 'Disease' } : undefined,
    );
    const [{ summary, measure, fscoreIfFixed }] = (await scored(right, output)).findings;
    assert.match(summary, /the class Disease to \d+ mentions of the class Drug/);
    assert.deepEqual([measure, fscoreIfFixed], ['strong_typed_mention_match', 1]);
  });

  it('offers a threshold, whose F1 is that of scoring with it', async () => {
    const output = changed(gold, (mention, { index, document }) => [
      { ...mention, provenance: { confidence: 0.9 } },
      ...(index === 0
        ? [
            {
              ...mention,
              spans: [{ start: 0, end: document.text.indexOf(' ') }],
              provenance: { confidence: 0.2 },
            },
          ]
        : []),
    ]);
    const finding = (await scored(gold, output)).findings.find(
      ({ kind }) => kind === 'lowConfidence',
    );
    assert.equal(finding.count, gold.length);
    const { measures } = await scored(gold, output, finding.action.options);
    assert.deepEqual([measures.strong_link_match.fscore, finding.fscoreIfFixed], [1, 1]);
  });

  it('offers only synonyms that have one concept, and blocks only words that the gold never marks', async () => {
    const others = 'a b c d e f g h i j k l m n o p'
      .split(' ')
      .map((letter) => `[${letter}x|T:1] so and`)
      .join(' ');
    const copies = (source) =>
      Array.from({ length: 12 }, (_, index) => documentOf(`${source} ${others}`, `d${index}`));
    const right = copies('[flu|T:2], [cold|T:3], [cold|T:4], man, mouse, mouse, [mouse|T:5],');
    const output = copies('flu, cold, cold, [man|T:6], [mouse|T:5], [mouse|T:5], [mouse|T:5],');
    const { findings } = await scored(right, output);
    const actionOf = (kind) => findings.find(({ action }) => action?.kind === kind).action;
    assert.deepEqual(actionOf('addSynonyms').synonyms, [{ text: 'flu', id: 'T:2' }]);
    assert.deepEqual(actionOf('blockTerms').terms, ['man']);
  });

  describe('on the command line', () => {
    const training = changed(generateGold(60, 9), ifRare(drop));
    const seen = new Set(training.flatMap(({ mentions }) => mentions.map(numberOf)));
    const isUnseen = (mention) => !seen.has(numberOf(mention));
    const unseen = gold.flatMap(({ mentions }) => mentions.filter(isUnseen)).length;
    let run;
    let cwd;
    before(() => {
      const file = (documents) => writeAs(formatNamed('pubtator'), documents).content;
      cwd = makeFolder({
        'gold.txt': file(gold),
        'run.txt': file(changed(gold, (mention) => (isUnseen(mention) ? [] : undefined))),
        'train.txt': file(training),
        'kb.obo': OBO,
        'project/referent.json': JSON.stringify({
          knowledgeBases: [{ path: '../kb.obo' }],
          learning: { gold: ['../train.txt', 'gone.txt'] },
        }),
      });
      run = (args, folder = cwd) => referent(['evaluate', ...args.split(' ')], { cwd: folder });
    });

    it('prints them, and compares with a training set', () => {
      const { stdout } = run('gold.txt run.txt --training train.txt --errors errors.csv');
      assert.ok(
        stdout.includes(
          `1. 1.000  It misses ${unseen} mentions whose concept was not seen in training`,
        ),
        stdout,
      );
      const rows = parse(readFileSync(path.join(cwd, 'errors.csv')), { bom: true, columns: true });
      assert.ok(rows.every((row) => row.context.includes(row.correctSurfaceForm)));
      assert.equal(rows.length, unseen);
      assert.equal(run('gold.txt run.txt --training gone.txt').status, 2);
    });

    it("has them in JSON, and takes the project's training gold as far as it can be read", () => {
      const { stdout, stderr, status } = run(
        '../gold.txt ../run.txt --json',
        path.join(cwd, 'project'),
      );
      const [{ summary, count, fscoreIfFixed }] = JSON.parse(stdout).systems[0].findings;
      assert.match(summary, /not seen in training/);
      assert.deepEqual([status, count, fscoreIfFixed], [0, unseen, 1]);
      assert.match(stderr, /warning: .*gone\.txt/);
    });
  });
});
