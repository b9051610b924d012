import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { referent } from '../../support/cli';
import { copyExamples, makeFolder } from '../../support/workspace';

const KB = 'D1||gout\nD2||flu|influenza\n';
const GOLD = '1|t|Gout\n1|a|and influenza\n1\t0\t4\tGout\tDisease\tD9\n\n';

describe('referent annotate', () => {
  it('ignores the annotations in its input', () => {
    const cwd = makeFolder({ kb: KB, gold: GOLD });
    const { stdout, status } = referent(['annotate', 'gold', '--kb', 'kb', '--to', 'neleval'], {
      cwd,
    });
    assert.match(stdout, /^1\t0\t3\tD1\t[\d.]+\n1\t9\t17\tD2\t[\d.]+\n$/);
    assert.equal(status, 0);
  });

  it('reads stdin and writes one JSON line a document', () => {
    const input = '{"id":"a","text":"flu"}\n{"id":"b","text":"none"}\n';
    const { stdout } = referent(['annotate', '-', '--kb', 'kb'], {
      cwd: makeFolder({ kb: KB }),
      input,
    });
    const documents = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      documents.map(({ id, mentions }) => [id, mentions.length]),
      [
        ['a', 1],
        ['b', 0],
      ],
    );
  });

  it("uses the folder's referent.json", () => {
    const cwd = copyExamples();
    const args = ['annotate', 'texts', '--to', 'pubtator', '-o', 'out'];
    assert.equal(referent(args, { cwd }).status, 0);
    assert.match(
      readFileSync(path.join(cwd, 'out'), 'utf8'),
      /^night-sky\t\d+\t\d+\tSaturn\t\tEX:0008$/m,
    );
  });

  it('refuses a corpus without text', () => {
    const cwd = makeFolder({ kb: KB, 'a.tsv': 'd\t0\t3\tD1\n' });
    const { status, stderr } = referent(['annotate', 'a.tsv', '--kb', 'kb'], { cwd });
    assert.deepEqual(
      [status, stderr],
      [2, 'error: a.tsv:1: the document "d" has no text to annotate\n'],
    );
  });
});

describe('referent convert', () => {
  it('turns a corpus into texts with sidecars and back', () => {
    const cwd = makeFolder({ gold: GOLD });
    referent(['convert', 'gold', '--to', 'referent', '-o', 'texts/'], { cwd });
    assert.deepEqual(readdirSync(path.join(cwd, 'texts')), ['1.txt', '1.txt.referent.jsonl']);
    assert.equal(referent(['convert', 'texts', '--to', 'pubtator'], { cwd }).stdout, GOLD);
    const args = ['convert', 'gold', '--to', 'referent', '-o', 'texts/', '--reviewed'];
    assert.match(referent(args, { cwd }).stderr, /jsonl: .* never replaced/);
  });

  it('keeps a hostile document id inside the folder, and gives it back', () => {
    const corpus = GOLD.replace(/^1/gm, '../../x');
    const cwd = makeFolder({ corpus });
    referent(['convert', 'corpus', '--to', 'referent', '-o', 'out/'], { cwd });
    assert.deepEqual(readdirSync(cwd), ['corpus', 'out']);
    assert.equal(referent(['convert', 'out', '--to', 'pubtator'], { cwd }).stdout, corpus);
  });

  it('says what it skipped and what the format cannot hold', () => {
    const cwd = makeFolder({ gold: `${GOLD}oops\n` });
    const { stderr } = referent(['convert', 'gold', '--to', 'neleval'], { cwd });
    assert.match(stderr, /error: gold:5: expected/);
    assert.match(stderr, /gold: 1 record skipped/);
    assert.match(stderr, /neleval cannot hold them: texts \(1\)/);
  });
});

describe('referent kb', () => {
  it('searches, and lists conflicts', () => {
    const cwd = makeFolder({ kb: `${KB}D3||grippe|influenza\n` });
    assert.equal(referent(['kb', 'kb', '--search', 'gou'], { cwd }).stdout, 'D1\tgout\n');
    assert.match(referent(['kb', 'kb', '--conflicts'], { cwd }).stdout, /"influenza" \(D2, D3\)/);
  });

  it('counts concepts and labels', () => {
    const { stdout } = referent(['kb', 'kb', '--json'], { cwd: makeFolder({ kb: KB }) });
    const { concepts, labels } = JSON.parse(stdout);
    assert.deepEqual({ concepts, labels }, { concepts: 2, labels: 3 });
  });
});

describe('the options of a command', () => {
  it('take values after "=" and from repeats, and end at "--"', () => {
    const options = ['--kb=kb', '--text=-flu', '--text', 'gout', '--to', 'bioc', '--to=neleval'];
    const cwd = makeFolder({ kb: KB, '-a.txt': 'flu' });
    const { stdout } = referent(['annotate', ...options, '--', '-a.txt'], { cwd });
    assert.deepEqual(stdout.match(/^\S+/gm), ['text-1', 'text-2', '-a']);
  });

  for (const args of [
    ['help', 'annotate'],
    ['annotate', '--fuzzy', '9', '--help'],
  ]) {
    it(`are listed by ${args.join(' ')}`, () => {
      const { status, stdout } = referent(args);
      assert.match(stdout, /^Usage: referent annotate[^]*--fuzzy <K> +also find terms/);
      assert.equal(status, 0);
    });
  }
});

describe('bad input on the command line', () => {
  const cases = [
    [['kb', 'absent.obo'], /^error: absent\.obo: no such file/],
    [['kb'], /^error: referent\.json:1: "knowledgeBases" is missing/],
    [['convert', 'prose', '--to', 'neleval'], /^error: prose:1: this is not in a known annotation/],
    [['convert', 'gold', '--to', 'word'], /^error: --to must be one of/],
    [['convert', 'gold', '--to', 'pubtator', '-o', 'gold'], /^error: gold is an input/],
    [['convert', '--frobnicate'], /^error: unknown option '--frobnicate'\nUsage: referent convert/],
    [['frobnicate'], /^error: unknown command/],
    [['convert', 'gold', '--to'], /^error: option '--to <FORMAT>' argument missing\nUsage/],
    [['convert', 'gold', '--to', 'brat', '-o', '--overwrite'], /^error: -o needs a value/],
    [['convert', '--\x1b[2J'], /^error: unknown option '-- \[2J'/],
    [['--', 'convert'], /^error: name at least one INPUT/],
    [[], /^Usage: referent COMMAND/],
  ];
  for (const [args, message] of cases) {
    it(`${args.join(' ')} exits with 2 and the cause`, () => {
      const cwd = makeFolder({ gold: GOLD, prose: 'Some words.', 'referent.json': '{}' });
      const { status, stdout, stderr } = referent(args, { cwd });
      assert.match(stderr, message);
      assert.deepEqual([status, stdout], [2, '']);
    });
  }
});
