import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fixesFor } from '../../../src/evaluate/fixes';
import { evaluateFiles } from '../../../src/workspace/tasks/evaluation';
import { SeparateTexts } from '../../../src/workspace/corpus/separateTexts';
import { referent } from '../../support/cli';
import { listener } from '../../support/core';
import { readFiles } from '../../support/corpus';
import { jsonLines, reported, summaries } from '../../support/summaries';
import { makeFolder } from '../../support/workspace';

const GOLD = `1|t|Gout in sailors.
1|a|Asthma is rare.
1\t0\t4\tGout\tDisease\tD1
1\t17\t23\tAsthma\tDisease\tD2

2|t|Scurvy at sea.
2|a|Rickets is common.
2\t0\t6\tScurvy\tDisease\tD3
2\t15\t22\tRickets\tDisease\tD4
`;
const ROWS = [
  ['1', 0, 4, 'Gout', 'D1'],
  ['1', 17, 23, 'Asthma', 'D2'],
  ['2', 0, 6, 'Scurvy', 'D3'],
  ['2', 15, 22, 'Rickets', 'D4'],
];

function table(rows, heading = 'document,start,end,mention,concept_id') {
  return `${[heading, ...rows].join('\n')}\n`;
}

const late = (rows, by) =>
  rows.map(([id, start, end, ...rest]) => [id, start + by, end + by, ...rest]);

/** A system's document, with a mention on each of the words. */
function article(id, text, links) {
  const mentions = Object.entries(links).map(([words, concept]) => {
    const start = text.indexOf(words);
    return { spans: [[start, start + words.length]], ids: [concept] };
  });
  return { id, text, mentions };
}

/** The links that are right, extra and missed. */
async function score(gold, run) {
  const folder = makeFolder({ gold, run });
  const context = listener();
  const request = { gold: path.join(folder, 'gold'), systems: [path.join(folder, 'run')] };
  const { ptp, fp, fn } = (await evaluateFiles(request, context)).systems[0].measures
    .strong_link_match;
  return { counts: [ptp, fp, fn], said: reported(context.problems) };
}

describe("a system's quoted words", () => {
  const other = ROWS.with(1, ['1', 17, 23, 'Cancer', 'D2']);
  const formats = {
    'a table': table(other),
    PubTator: other.map((row) => `${row.toSpliced(4, 0, 'Disease').join('\t')}\n`).join(''),
    'JSON Lines': jsonLines(
      ...other.map(([id, start, end, text, concept]) => {
        return { id, mentions: [{ spans: [[start, end]], text, ids: [concept] }] };
      }),
    ),
    'TAC 2015': other
      .map(([id, start, end, words, concept], number) => {
        return `run\tM${number}\t${words}\t${id}:${start}-${end - 1}\t${concept}\tPER\tNAM\t1\n`;
      })
      .join(''),
  };
  for (const [name, run] of Object.entries(formats)) {
    it(`earn no link on other words of the gold, in ${name}`, async () => {
      const { counts, said } = await score(GOLD, run);
      assert.deepEqual(counts, [3, 1, 1]);
      assert.match(said, /error \d: the offsets cover "Asthma", not "Cancer"/);
    });
  }

  it("are extra also where they miss the system's own text, or lie past its end", async () => {
    const pubtator = GOLD.replace('\tAsthma\t', '\tCancer\t');
    assert.deepEqual((await score(GOLD, pubtator)).counts, [3, 1, 1]);
    const document = article('2', 'Scurvy at sea.\nRickets is common.', { Scurvy: 'D3' });
    document.mentions.push({ spans: [[15, 22]], text: 'Mumps', ids: ['D4'] });
    document.mentions.push({ spans: [[90, 95]], ids: ['D4'] });
    assert.deepEqual((await score(GOLD, jsonLines(document))).counts, [1, 2, 3]);
  });

  it('are extra in all measures, breakdowns and cases, and invite no fix', async () => {
    const folder = makeFolder({ gold: GOLD, run: table(other) });
    const measures = ['strong_mention_match', 'entity_match', 'overlap-maxmax::span', 'b_cubed'];
    const { systems, skipped } = await evaluateFiles(
      {
        gold: path.join(folder, 'gold'),
        systems: [path.join(folder, 'run')],
        measures,
        details: ['causes', 'byDocument', 'intervals', 'clusters'],
      },
      listener(),
    );
    const [{ measures: scores, outcomes, cases, byDocument }] = systems;
    assert.deepEqual(
      measures.map((name) => scores[name].precision),
      [0.75, 0.75, 0.75, 0.75],
    );
    assert.deepEqual(
      byDocument.parts.map((part) => part.measures.entity_match.precision),
      [0.5, 1],
    );
    assert.deepEqual([outcomes.missing, outcomes.extra, skipped[0].records], [1, 1, 1]);
    const extra = cases.find(({ outcome }) => outcome === 'extra');
    assert.equal(cases.indexOf(extra), 2);
    assert.match(extra.cause.evidence, /cover "Asthma", not "Cancer"/);
    assert.deepEqual(fixesFor(extra, { canCurate: true, hasText: true }), []);
  });

  it('correct offsets that all lie late', async () => {
    const { counts, said } = await score(GOLD, table(late(ROWS, 3)));
    assert.deepEqual(counts, [4, 0, 0]);
    assert.match(said, /do not cover the quoted words, but all lie 3 characters after them/);
  });

  it('are not looked for elsewhere on the strength of one', async () => {
    const run = table([['1', 0, 6, 'Asthma', 'D2']]);
    await assert.rejects(score(GOLD, run), /not one of its mentions fits the gold's words/);
  });

  it('are not needed to see that the ends of a table are inclusive', async () => {
    const rows = ROWS.map(([id, start, end, , concept]) => [id, start, end - 1, concept]);
    const heading = 'document,start,end,concept_id';
    assert.deepEqual((await score(GOLD, table(rows, heading))).counts, [4, 0, 0]);
    const oneCut = ROWS.map((row) => row.toSpliced(3, 1)).with(0, rows[0]);
    assert.deepEqual((await score(GOLD, table(oneCut, heading))).counts, [3, 1, 1]);
  });

  it('may have blanks at their edges, on either side and with or without a text', async () => {
    const blanks = table([
      ['1', 0, 5, 'Gout ', 'D1'],
      ['1', 17, 24, '"Asthma "', 'D2'],
      ['1', 7, 15, ' sailors', 'D5'],
    ]);
    const clean = table([...ROWS.slice(0, 2), ['1', 8, 15, 'sailors', 'D5']]);
    assert.deepEqual((await score(blanks, clean)).counts, [3, 0, 0]);
    assert.deepEqual((await score(clean, blanks)).counts, [3, 0, 0]);
    assert.deepEqual((await score(GOLD, blanks)).counts, [2, 1, 2]);
  });

  it('are written where there is no text', () => {
    const cwd = makeFolder({ run: table(ROWS.slice(0, 1)) });
    const convert = (to) => referent(['convert', 'run', '--to', to], { cwd }).stdout;
    assert.equal(JSON.parse(convert('referent')).mentions[0].text, 'Gout');
    assert.match(convert('pubtator'), /^1\t0\t4\tGout\t/);
  });
});

describe("a system's own text", () => {
  it('may have a blank at the end of each line', async () => {
    assert.deepEqual((await score(GOLD, GOLD.replace(/(?<=.)$/gm, ' '))).counts, [4, 0, 0]);
  });

  it('may be tokenised, in lower case, or have a heading', async () => {
    const run = jsonLines(
      article('1', 'gout in sailors . asthma is rare .', { gout: 'D1', asthma: 'D2' }),
      article('2', 'TITLE: Scurvy at sea.\nABSTRACT: Rickets is common.', {
        Scurvy: 'D3',
        Rickets: 'D4',
      }),
    );
    assert.deepEqual((await score(GOLD, run)).counts, [4, 0, 0]);
  });

  it('earns no link where the same offsets mean other words', async () => {
    const run = jsonLines(
      article('1', 'Gout in sailors.\nCancer is rare.', { Gout: 'D1', Cancer: 'D2' }),
      article('2', 'Scurvy? No, mumps, which nobody expected.', { Scurvy: 'D3' }),
    );
    const { counts, said } = await score(GOLD, run);
    assert.deepEqual(counts, [1, 2, 3]);
    assert.match(said, /error 1: "Cancer" cannot be placed/);
    assert.match(said, /error 2: "Scurvy" cannot be placed: the text of "2" is another/);
  });

  it("is checked by the gold's quoted words, where the gold has no text", async () => {
    const run = jsonLines(
      article('1', 'Gout in sailors.\nCancer is rare.', { Gout: 'D1', Cancer: 'D2' }),
      article('2', '>> Scurvy at sea.\nRickets is common.', {
        Scurvy: 'D3',
        sea: 'D9',
        Rickets: 'D4',
      }),
    );
    const { counts, said } = await score(table(ROWS), run);
    assert.deepEqual(counts, [3, 2, 1]);
    assert.match(said, /error 1: the offsets cover "Cancer", but "Asthma" in the gold/);
  });
});

describe('documents pair', () => {
  const pubtator = (id, words, concept) =>
    `${id}|t|${words} is rare.\n${id}|a|\n${id}\t0\t4\t${words}\tDisease\t${concept}\n\n`;

  it('whether a name has its accents composed, and its ".txt"', async () => {
    const gold = pubtator('Müller'.normalize('NFD'), 'Gout', 'D1') + pubtator('b', 'Acne', 'D2');
    const run = `${'Müller'.normalize('NFC')}\t0\t3\tD1\nb.txt\t0\t3\tD2\n`;
    assert.deepEqual((await score(gold, run)).counts, [2, 0, 0]);
  });

  it('by text where two have one id, in any order', async () => {
    const gold = pubtator('7', 'Gout', 'D1') + pubtator('7', 'Acne', 'D2');
    const swapped = pubtator('7', 'Gout', 'D2') + pubtator('7', 'Acne', 'D1');
    assert.deepEqual((await score(gold, swapped)).counts, [0, 2, 2]);
    const reversed = pubtator('7', 'Acne', 'D2') + pubtator('7', 'Gout', 'D1');
    assert.deepEqual((await score(gold, reversed)).counts, [2, 0, 0]);
    await assert.rejects(score(gold, '7\t0\t3\tD1\n'), /different texts with the id "7"/);
  });

  it('by text where one side numbers them from 0', async () => {
    const gold = pubtator('1', 'Gout', 'D1') + pubtator('2', 'Acne', 'D2');
    const run = pubtator('0', 'Gout', 'D1') + pubtator('1', 'Acne', 'D2');
    assert.deepEqual((await score(gold, run)).counts, [2, 0, 0]);
  });
});

describe('texts that are given for a conversion', () => {
  async function given(run, texts) {
    const { documents } = await readFiles({ run });
    const { problems, report } = listener();
    const separate = await SeparateTexts.read([makeFolder(texts)], { report });
    const withTexts = documents.map((document) => separate.giveText(document));
    return { mentions: withTexts.flatMap(summaries), said: reported(problems) };
  }
  const text = 'Gout in sailors.\nAsthma is rare.';

  it('put each mention on its quoted words', () => {
    const cwd = makeFolder({ run: table(late(ROWS.slice(0, 2), 3)), 'texts/1.txt': text });
    const { stdout } = referent(['convert', 'run', '--texts', 'texts', '--to', 'pubtator'], {
      cwd,
    });
    assert.match(stdout, /^1\t0\t4\tGout\t\tD1\n1\t17\t23\tAsthma\t\tD2$/m);
  });

  it('cost a mention whose words they lack, and no other', async () => {
    const { mentions, said } = await given(table([ROWS[0], ['1', 17, 23, 'Cancer', 'D2']]), {
      '1.txt': text,
    });
    assert.deepEqual(mentions, ['Gout / D1 / SELECTED']);
    assert.match(said, /^error 3: the offsets cover "Asthma", not "Cancer"/);
  });

  it('leave the earlier output if no mention fits them', () => {
    const cwd = makeFolder({ run: table(ROWS.slice(0, 1)), 'texts/1.txt': 'Mumps.', out: 'old' });
    const args = ['convert', 'run', '--texts', 'texts', '--to', 'pubtator', '-o', 'out'];
    const { status, stderr } = referent(args, { cwd });
    assert.equal(status, 2);
    assert.match(stderr, /not one of its mentions fits the texts/);
    assert.equal(readFileSync(path.join(cwd, 'out'), 'utf8'), 'old');
  });

  it('may be a table, but not two for one id', async () => {
    const run = table(ROWS.slice(0, 1));
    const { mentions } = await given(run, { 'all.csv': `id,text\n1,"${text}"\n` });
    assert.deepEqual(mentions, ['Gout / D1 / SELECTED']);
    const twice = { 'all.csv': 'id,text\n1,Gout here\n1,Gout there\n' };
    await assert.rejects(given(run, twice), /different texts were given for "1"/);
  });
});
