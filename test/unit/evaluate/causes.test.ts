import assert from 'node:assert/strict';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { plantSlips } from '../../../bench/causes/plantedErrors';
import { explainCorpora } from '../../../bench/causes/run';
import { align, countOutcomes } from '../../../src/evaluate/align';
import { prepareMentions } from '../../../src/evaluate/prepare';
import { errorReport } from '../../../src/evaluate/causes/errorReport';
import { groupSuspects } from '../../../src/evaluate/causes/suspectGroups';
import { CAUSES, outcomesOf } from '../../../src/evaluate/causes/types';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { mentionsOfAnswer } from '../../../src/formats/modelOutput/answer';
import { toCsv } from '../../../src/io/spreadsheet';
import { vocabularyOf } from '../../support/core';
import { documentOf, explained } from './causesSupport';
import { generateGold, OBO as FAMILIES } from './findingsSupport';

const OBO = `format-version: 1.2

${[
  ['T:1', 'name: illness'],
  ['T:2', 'name: flu', 'is_a: T:1', 'xref: U:2'],
  ['T:3', 'name: gout', 'is_a: T:1', 'synonym: "1984" EXACT []'],
  ['T:4', 'name: gout', 'is_a: T:1'],
  ['T:5', 'name: ague', 'is_obsolete: true', 'replaced_by: T:2', 'replaced_by: T:3'],
  ['T:6'],
  ['T:7', 'name: Paris'],
  ['T:8', 'name: grippe', 'alt_id: T:80'],
]
  .map(([id, ...lines]) => ['[Term]', `id: ${id}`, ...lines].join('\n'))
  .join('\n\n')}
`;
const EN = 'http://dbpedia.org/resource/';
const DE = 'http://de.dbpedia.org/resource/';

/** The cause of the first error, a part of its evidence, the gold, and the systems. */
const EXAMPLES = [
  ['KB Bad Mapping', 'a name of gout', 'in 1984', 'in [1984|T:3]'],
  ['KB Missing Entity', 'neither T:9', '[pox|T:9] [flu|T:2]', 'pox [flu|T:2]'],
  ['KB Missing Entity', 'obsolete', '[ague|T:5]', 'ague'],
  ['KB Unpopulated Entity', 'no name', '[pox|T:6]', '[pox|T:2]'],
  ['KB Redirects and Multiple URIs', 'same name', '[gout|T:3]', '[gout|T:4]'],
  ['KB Redirects and Multiple URIs', 'cross-reference', '[flu|T:2]', '[flu|U:2]'],
  ['KB Redirects and Multiple URIs', 'obsolete', '[flu|T:2]', '[flu|T:5]'],
  ['KB KB Change', 'newer', '[flu|NIL]', '[flu|T:2]'],
  [
    'KB Wrong Type',
    '2 times',
    '[Paris|T:7|LOC] [Paris|T:7|LOC]',
    '[Paris|T:7|PER] [Paris|T:7|LOC]',
  ],
  ['KB No Type', 'no class', '[flu|T:2|ILL] [Paris|T:7|PER]', '[flu|T:2] [Paris|T:7|PER]'],
  ['DS Missing Annotation', '1 other place', 'flu, [flu|T:2]', '[flu|T:2], [flu|T:2]'],
  ['DS Missing Annotation', '5 of 5 systems', 'Rome', ...Array(5).fill('[Rome|R]')],
  ['DS Wrong Annotation', '2 other', '[X|A] [X|B] [X|B]', '[X|B] [X|B] [X|B]'],
  ['DS Wrong Annotation', 'instead', '[in Rome|R] [Rome|R]', 'in [Rome|R] [Rome|R]'],
  ['DS Wrong Annotation', 'disambiguation', '[Rome|Rome_(disambiguation)]', '[Rome|R]'],
  ['DS Different Language', '"en"', `[Rom|${EN}Rome] [A|${DE}A] [B|${DE}B]`, `[Rom|${DE}Rom] A B`],
  ['DS Redirects and Multiple URIs', 'obsolete', '[ague|T:5]', '[ague|T:2]'],
  ['DS Redirects and Multiple URIs', 'cross-reference', '[flu|U:2]', '[flu|T:2]'],
  ['DS Wrong Type', 'agree', '[Paris|T:7|LOC] [Ann|A|PER]', '[Paris|T:7|PER] [Ann|A|PER]'],
  ['DS Generic Term', 'unmarked', '[city|C], city, city', 'city, city, city'],
  ['DS UTF-8 Issue', 'decoded', '[Köln|KÃ¶ln]', '[Köln|Köln]'],
  ['AN Abbreviation Conflict', 'abbreviation', '[U.S.|A]', '[U.S.|B]'],
  ['AN Cross-Type Disambiguation', 'PER, not LOC', '[Lyon|A|LOC]', '[Lyon|B|PER]'],
  ['AN Cross-Type Disambiguation', 'link is right', '[Lyon|A|LOC] [Al|B|PER]', '[Lyon|A|PER] Al'],
  ['AN Same Type', 'class LOC', '[Lyon|A|LOC]', '[Lyon|B|LOC]'],
  ['AN Too Broad', "gold's flu", '[flu|T:2]', '[flu|T:1]'],
  ['AN Too Narrow', "system's flu", '[illness|T:1]', '[illness|T:2]'],
  ['KB Missing Synonym', 'not among the names', '[influenza|T:2]', 'influenza'],
  ['AN Sibling Concept', 'same parent', '[pain|T:3]', '[pain|T:2]'],
  ['AN Namesake', 'a name of the former', '[Paris|T:1]', '[Paris|T:7]'],
  ['AN Candidate Not Chosen', 'number 2', '[Lyon|A]', withCandidates('[Lyon|B]', 'B', 'A')],
  ['AN Several Concepts', '2 concepts', composite('[Lyon|A]', 'A', 'B'), '[Lyon|A]'],
  ['AN Dropped Modifier', 'drops “New”', '[New York|A]', 'New [York|B]'],
  ['AN Cut Short', 'before “York”', '[New York|A]', '[New|B] York'],
  ['AN Added Words', 'takes in “in”', 'in [Rome|A]', '[in Rome|B]'],
  ['AN Inside a Word', 'cuts through', '[Rome|A]', '[Rom|A]e'],
  ['AN Split Mention', '“New” and “York”', '[New York|A]', '[New|B] [York|C]'],
  ['AN Joined Mentions', '“Rome” and “Lyon”', '[Rome|A] [Lyon|B]', '[Rome Lyon|C]'],
  ['AN Part of a Name', 'its part “York”', '[New York|A]', merged('[New York|A]', 'New [York|B]')],
  ['AN Nested Mention', 'only the latter', merged('[New York|A]', 'New [York|B]'), '[New York|A]'],
  ['AN Gapped Mention', '“left arm”', gapped('[left|A] or right [arm|A]'), 'left or right arm'],
  ['AN Class Not Covered', 'Chemical', '[salt|C:1|Chemical] [flu|T:2|Ill]', 'salt [flu|T:2|Ill]'],
  ['AN Defined Abbreviation', 'defines', 'flu x ([FX|T:2])', 'flu x (FX)'],
  ['AN Missed Repeat', '1 other place', '[flu|T:2] [flu|T:2]', '[flu|T:2] [flu|NIL]'],
  ['AN Word Form', 'form of “gout”', '[gouty|T:3]', 'gouty'],
  ['AN Unknown Words', '3 times', '[flu|T:2] [flu|T:2] [flu|T:2]', 'flu flu flu'],
  ['UN No Cause Found', 'for B, where the gold has A', '[Lyon|A]', '[Lyon|B]'],
  ['UN No Cause Found', 'marked nothing', '[flu|T:2]', 'flu'],
  ['UN No Cause Found', 'instead of', '[a b|A] c', 'a [b c|B]'],
  ['AN No Entity', 'function word', 'The end', '[The|A] end'],
  ['AN Generic Term', 'never marks', 'a house', 'a [house|A]'],
  ['AN Not in the Text', '“gout”', '[flu|T:2]', invented('[flu|T:2]', 'gout')],
  ['AN Id Not in the Knowledge Base', 'no concept with', '[flu|T:2]', '[flu|T:99]'],
  ['AN Id Not in the Knowledge Base', 'a name of 2 concepts', '[flu|T:2]', '[flu|gout]'],
  ['UN No Cause Found', 'no such mention', 'Rome', '[Rome|R]', '[Rome|R]'],
  [
    'UN No Cause Found',
    'no such mention',
    'Three Mile Island',
    `Three [Mile Island|${EN}Mile_Island]`,
  ],
  ['DS Missing Annotation', 'is the name of', 'in New York', `in [New York|${EN}New_York]`],
  [
    'NC Wrong Cluster',
    '0 mentions too many, and lacks 1',
    '[A|NIL1] [B|NIL1]',
    '[A|NIL1] [B|NIL2]',
  ],
  ['SC Redirects and Multiple URIs', 'prefix', '[pox|D1] flu', '[pox|MESH:D1] [flu|OMIM:D1]'],
  [
    'SC Redirects and Multiple URIs',
    'prefix',
    `[A|${EN}A_B]`,
    '[A|https://en.wikipedia.org/wiki/A%20B]',
  ],
  ['NE Same Answer', 'case', '[Ebay|EBay]', '[Ebay|Ebay]'],
  ['NE Same Answer', 'same words', '[Acme Inc.|A]', '[Acme Inc|A].'],
  ['NE Allowed Alternative', 'optional', optional('[Rome|R]'), 'Rome'],
];

function withMention(source, fields) {
  const document = documentOf(source);
  return { ...document, mentions: [{ ...document.mentions[0], ...fields(document.mentions) }] };
}

function withCandidates(source, ...ids) {
  return withMention(source, () => ({ meanings: ids.map((id) => ({ id, probability: 0.5 })) }));
}

function composite(source, ...ids) {
  return withMention(source, () => ({ link: { kind: 'concepts', ids } }));
}

function gapped(source) {
  return withMention(source, (mentions) => ({ spans: mentions.flatMap(({ spans }) => spans) }));
}

function merged(...sources) {
  return {
    ...documentOf(sources[0]),
    mentions: sources.flatMap((one) => documentOf(one).mentions),
  };
}

function optional(source) {
  const document = documentOf(source);
  document.mentions[0].metadata = { elevant: { optional: true } };
  return document;
}

function invented(source, quoted) {
  const document = documentOf(source);
  const { mentions } = mentionsOfAnswer([{ mention: quoted }], document.text).value;
  return { ...document, mentions: [...document.mentions, ...mentions] };
}

describe('causes', () => {
  let rules;
  before(async () => {
    const { knowledgeBase } = await vocabularyOf(OBO);
    knowledgeBase.get('T:7').className = 'PER';
    rules = { knowledgeBase };
  });

  for (const [name, evidence, gold, ...systems] of EXAMPLES) {
    it(`suggests ${name}: ${evidence}`, async () => {
      const { cases } = (await explained(gold, systems, rules)).systems[0];
      const { cause } = cases.find((one) => one.cause);
      assert.equal(`${cause.class} ${cause.name}`, name, cause.evidence);
      assert.ok(cause.evidence.includes(evidence), cause.evidence);
      assert.equal(cause.confirmed, false);
    });
  }

  it('has an example of every cause but those that only repeat an outcome, or need bad offsets', () => {
    const names = Object.entries(CAUSES).flatMap(([causeClass, causes]) =>
      Object.keys(causes).map((name) => `${causeClass} ${name}`),
    );
    assert.deepEqual(
      names.filter((name) => !EXAMPLES.some(([example]) => example === name)),
      ['AN Wrong Concept', 'AN Partial Match', 'AN Missed Mention', 'AN Missed Link', 'AN Anomaly'],
    );
  });

  it('finds no fault in an alternative id, or in classes that are named differently', async () => {
    const { systems } = await explained('[grippe|T:8|Disease]', ['[grippe|T:80|DISO]'], rules);
    assert.deepEqual(systems[0].causes.byName, []);
  });
});

describe('cases', () => {
  it('joins a shifted span with the overlapping one that has its link', async () => {
    const { systems } = await explained('[New York City|C]', ['[New York|S] [City|C]']);
    const [shifted, extra] = systems[0].cases;
    assert.deepEqual([shifted.gold.words, shifted.system.words], ['New York City', 'City']);
    assert.deepEqual(outcomesOf(shifted), ['missing', 'extra']);
    assert.equal(shifted.scope, 'mention');
    assert.deepEqual(shifted.elevant, [
      'NER_FN_PARTIALLY_INCLUDED',
      'NER_FP_OTHER',
      'NER_FP_WRONG_SPAN',
    ]);
    assert.deepEqual([extra.outcome, extra.cause.name], ['extra', 'Split Mention']);
  });

  it('keeps an id when other errors and systems come, and not when the answer changes', async () => {
    const lastId = async (...systems) =>
      (await explained('a [b|B]', systems)).systems.at(-1).cases.at(-1).id;
    assert.equal(await lastId('a [b|X]'), await lastId('a b', '[a|A] [b|X]'));
    assert.notEqual(await lastId('a [b|X]'), await lastId('a [b|Y]'));
  });

  it('adds up to the outcomes, has distinct ids, and ignores the order of the input', async () => {
    const mention = fc
      .tuple(fc.nat(7), fc.nat(2), fc.constantFrom('A', 'B', 'NIL'))
      .map(([word, more, id]) => ({
        ...documentOf(`[a|${id}]`).mentions[0],
        spans: [{ start: word * 2, end: (word + more) * 2 + 1 }],
      }));
    const document = (mentions) => ({ ...documentOf('a b a B a b c a b a'), mentions });
    const side = fc.array(mention, { maxLength: 8 });
    const property = fc.asyncProperty(side, side, async (gold, system) => {
      const result = await explained(document(gold), [document(system)]);
      const reversed = [gold, system].map((mentions) => document(mentions.toReversed()));
      assert.deepEqual(await explained(reversed[0], [reversed[1]]), result);

      const { cases } = result.systems[0];
      assert.equal(new Set(cases.map(({ id }) => id)).size, cases.length);
      const corpora = await Promise.all(reversed.map((one) => collectCorpus('', [one])));
      assert.deepEqual(
        countOutcomes(cases.flatMap(outcomesOf).map((outcome) => ({ outcome }))),
        countOutcomes(align(prepareMentions(...corpora, {}))),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe('suspects, without any system', () => {
  const twice = '[flu|F|Ill], [flu|F|Ill]';
  for (const [source, words, correction] of [
    [`[flu|G|Ill], ${twice}`, 'flu', { kind: 'relink', ids: ['F'] }],
    [`Flu, ${twice}`, 'Flu', { kind: 'add', ids: ['F'], className: 'Ill' }],
    ['[and|A] so and so and so', 'and', { kind: 'remove' }],
    [`[a flu|F|Ill], ${twice}`, 'a flu', { kind: 'respan', spans: [{ start: 2, end: 5 }] }],
    [`[flu|F|Drug], ${twice}`, 'flu', { kind: 'reclass', className: 'Ill' }],
  ]) {
    it(`proposes to ${correction.kind}`, async () => {
      const [first] = (await explained(source, [])).suspects;
      assert.deepEqual(first.correction, correction);
      assert.deepEqual([first.context.mention, first.spans[0].start], [words, 0]);
    });
  }

  it('does not take single letters, or classes that depend on the context, for mistakes', async () => {
    assert.deepEqual(
      (await explained('[B|B1] cell, Figure B, B, B, B; [T|T1] [T|T1] [T|T1] T', [])).suspects,
      [],
    );
    const byContext = ['A', 'B', 'C'].map(
      (id) => `[${id}a|${id}|Ill] [${id}a|${id}|Ill] [${id}a|${id}|Modifier]`,
    );
    assert.deepEqual((await explained(byContext.join(', '), [])).suspects, []);
  });

  it('puts a word that the gold never takes in before a modifier that it often does', async () => {
    const source =
      'with [gout|G]. with [pox|P]. [acute gout|A]. [acute pox|B]. [acute flu|F]. [with flu|F].';
    const [first] = (await explained(`${source} ${twice}`, [])).suspects;
    assert.equal(first.context.mention, 'with flu');
  });

  it('finds planted slips, and groups those of one word', async () => {
    const { knowledgeBase } = await vocabularyOf(FAMILIES);
    const { documents, planted, slipAt } = plantSlips(generateGold(150, 1), knowledgeBase, 1);
    const { suspects } = explainCorpora(await collectCorpus('', documents), [], { knowledgeBase });
    const top = suspects.slice(0, planted.length);
    assert.ok(
      top.filter((one) => slipAt(one)?.kind === one.correction.kind).length >= 0.7 * planted.length,
    );
    const groups = groupSuspects(suspects);
    assert.ok(groups.length < suspects.length);
    assert.deepEqual(
      groups.map(([{ term }]) => term),
      [...new Set(suspects.map(({ term }) => term))],
    );
  });

  it('has none in a consistent gold, where "who" is not "WHO"', async () => {
    assert.deepEqual((await explained(`${twice}, [WHO|W] who`, [])).suspects, []);
  });
});

describe('the error report', () => {
  it('has a row for each error, with its context and its offsets in code points', async () => {
    const text = '=1+1 😀 c, "d"';
    const { systems } = await explained('[=1+1|A|X] [😀|B] [c, "d"|NIL]', [
      '[=1+1|@B] [😀|B] c, "d"',
    ]);
    const csv = errorReport(systems[0].cases, { d: text });
    assert.ok(csv.startsWith('\ufeffFile,retrievedURI,retrievedSurfaceForm,retrievedType,correct'));
    assert.deepEqual(parse(csv, { bom: true, from: 2 }), [
      ['d', "'@B", "'=1+1", '', 'A', "'=1+1", 'X', '0', '4', '0', '4', `'${text}`],
      ['d', '', '', '', 'NIL', 'c, "d"', '', '', '', '7', '13', `'${text}`],
    ]);
  });

  it('escapes formulas after spaces and separators, and leaves numbers', () => {
    assert.equal(toCsv([[' =A1', 'a;=A1', '\tx', -1]]), `\ufeff' =A1,"a;=A1","'\tx",-1\r\n`);
  });
});
