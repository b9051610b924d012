import assert from 'node:assert/strict';
import fc from 'fast-check';
import { conll } from '../../../src/formats/conll';
import { pairByTokens } from '../../../src/formats/conll/pairing';
import { formatLink } from '../../../src/formats/links';
import { detectFormat } from '../../../src/formats/registry';
import { mark, readAs } from '../../support/core';

/** Commas stand for tabs. */
const tabbed = (...lines) => lines.join('\n').replaceAll(',', '\t');

const markedText = ({ text, mentions }) =>
  mark(
    text,
    mentions.flatMap(({ spans }) => spans),
  );
const labelsOf = ({ mentions }) =>
  mentions.map(({ className = '', link }) => `${className}=${formatLink(link)}`);
const linesOf = (problems) => problems.map(({ severity, line }) => `${severity} ${line}`);

async function read(content) {
  assert.equal(detectFormat(content)?.name, 'conll');
  const { documents, problems } = await readAs(conll, content);
  return { documents, problems, document: documents[0] };
}

const HIPE_HEADER = 'TOKEN,NE-COARSE-LIT,NE-COARSE-METO,NEL-LIT,MISC';

describe('CoNLL and IOB', () => {
  describe('AIDA', () => {
    it('reads entities, NILs, escapes and further columns', async () => {
      const { documents, document, problems } = await read(
        tabbed(
          '-DOCSTART- (7testb TRAVEL)',
          'St,B,St Ives,St_Ives_\\u0028town\\u0029,http://example.org/1,12',
          'Ives,I,St Ives,St_Ives_\\u0028town\\u0029,http://example.org/1,12',
          '#',
          '',
          'Zed,B,Zed,--NME--',
          'Yan,B,Yan,--NME--',
          '-DOCSTART- (8testb TV)',
          'A+E,B,A+E,A+E,0.25',
        ),
      );
      assert.deepEqual(problems, []);
      assert.deepEqual(
        documents.map(({ id }) => id),
        ['7testb TRAVEL', '8testb TV'],
      );
      assert.equal(markedText(document), '[St Ives] #\n[Zed] [Yan]');
      assert.deepEqual(labelsOf(document), ['=St_Ives_(town)', '=-1', '=-1']);
      assert.deepEqual(document.mentions[0].metadata.conll.cells, ['http://example.org/1', '12']);
      assert.deepEqual(
        document.mentions.map(({ sourceLine }) => sourceLine),
        [2, 6, 7],
      );
      const [{ link, provenance }] = documents[1].mentions;
      assert.deepEqual([link.ids, provenance.confidence], [['A+E'], 0.25]);
    });

    it('reads a start without mentions, and an excerpt without a start', async () => {
      assert.equal((await read('-DOCSTART- (1)\nNo\nnames\n')).document.text, 'No names');
      assert.equal(
        markedText((await read(tabbed('In', 'Oslo,B,Oslo,Oslo'))).document),
        'In [Oslo]',
      );
    });

    it('refuses the annotations that come without their words', async () => {
      const content = tabbed('-DOCSTART- (1 X)', '0,--NME--', '2,Norway,http://example.org/2');
      await assert.rejects(readAs(conll, content), /input:1: expected a token on each line/);
    });
  });

  describe('tags', () => {
    const schemes = {
      IOB1: 'I-X I-X B-X O I-Y',
      IOB2: 'B-X I-X B-X O B-Y',
      BIOES: 'B-X E-X S-X O S-Y',
      BILOU: 'B-X L-X U-X O U-Y',
    };
    for (const [name, tags] of Object.entries(schemes)) {
      it(`reads ${name}`, async () => {
        const lines = tags.split(' ').map((tag, index) => `${'abcde'[index]} ${tag}`);
        const { document, problems } = await read(lines.join('\n'));
        assert.equal(markedText(document), '[a b] [c] d [e]');
        assert.deepEqual(labelsOf(document), ['X=', 'X=', 'Y=']);
        assert.equal(document.mentions[0].status, 'TO_DISAMBIGUATE');
        assert.deepEqual(problems, []);
      });
    }

    it("takes CoNLL-2003's last column, and says so", async () => {
      const start = '-DOCSTART- -X- -X- O\n\n';
      const { documents, problems } = await read(
        `${start}Ann NNP I-NP I-PER\n\nBo NNP I-NP I-PER\n# # I-NP O\n\n${start}Go VB I-VP O\n`,
      );
      assert.deepEqual(documents.map(markedText), ['[Ann]\n[Bo] #', 'Go']);
      assert.deepEqual(
        documents.map(({ id }) => id),
        ['input-1', 'input-2'],
      );
      assert.equal(problems.length, 1);
      assert.match(problems[0].message, /tags from column 4/);
    });

    const linked = {
      'after the tag': ['in,O,_', 'New,B-LOC,Q60', 'York,I-LOC,Q60', 'now,O,_'],
      'on the first token alone': ['in,O', 'New,B-LOC,Q60', 'York,I-LOC', 'now,O'],
      'before the tag': ['in,-,O', 'New,Q60,B-LOC', 'York,Q60,I-LOC', 'now,-,O'],
      'as tags': ['in,O,O', 'New,B-LOC,B-Q60', 'York,I-LOC,I-Q60', 'now,O,O'],
      'with NIL as filler': ['in,O,NIL', 'New,B-LOC,Q60', 'York,I-LOC,Q60', 'now,O,NIL'],
      'in numbered rows': ['1,in,O,_', '2,New,B-LOC,Q60', '3,York,I-LOC,Q60', '4,now,O,_'],
      'under a header': ['Token,Tag,Link', 'in,O,', 'New,B-LOC,Q60', 'York,I-LOC,Q60', 'now,O,'],
    };
    for (const [where, lines] of Object.entries(linked)) {
      it(`finds links ${where}`, async () => {
        const { document, problems } = await read(tabbed(...lines));
        assert.equal(markedText(document), 'in [New York] now');
        assert.deepEqual([labelsOf(document), problems], [['LOC=Q60'], []]);
      });
    }

    it('does not take rare links among O for tags, nor a title for a tag', async () => {
      const { document } = await read(
        `${'a O O\n'.repeat(30)}jet B-X B-52\nin B-Y Oslo\nit B-Y Rome`,
      );
      assert.deepEqual(labelsOf(document), ['X=B-52', 'Y=Oslo', 'Y=Rome']);
    });

    it('finds links that begin after a long start without any', async () => {
      const { document } = await read(`${'word O\n'.repeat(10_000)}Oslo B-LOC Q585\n`);
      assert.deepEqual(labelsOf(document), ['LOC=Q585']);
    });

    it('takes an id in a tag for the link', async () => {
      const { document } = await read('a O\nb S-CHEBI:15377\nc S-D001249\nd S-T047');
      assert.deepEqual(labelsOf(document), ['=CHEBI:15377', '=D001249', 'T047=']);
    });

    it('splits a mention whose link changes, with a notice', async () => {
      const { document, problems } = await read('in O\nOslo B-LOC Q1\nNorway I-LOC Q2');
      assert.equal(markedText(document), 'in [Oslo] [Norway]');
      assert.deepEqual(linesOf(problems), ['warning 3']);
    });

    it('reports a bad tag and keeps its word', async () => {
      const { document, problems } = await read('a O\nb O\nc LOC\nd B-LOC\ne O');
      assert.equal(markedText(document), 'a b c [d] e');
      assert.deepEqual(linesOf(problems), ['error 3']);
    });

    it('round-trips any tokens and mentions', async () => {
      const word = fc.constantFrom('a', '😀', 'e\u0301', '#', '#x', '"', '_', 'O', '7');
      const chunk = fc.record({
        words: fc.array(word, { minLength: 1, maxLength: 3 }),
        isMention: fc.boolean(),
      });
      const lineBreak = fc.constantFrom('\n', '\r\n', '\r');
      const property = fc.asyncProperty(
        fc.array(chunk),
        lineBreak,
        fc.constantFrom(' ', '\t'),
        async (chunks, end, gap) => {
          const all = [
            ...chunks,
            { words: ['x'], isMention: true },
            { words: ['.'], isMention: false },
          ];
          const lines = all.flatMap(({ words, isMention }) =>
            words.map((each, at) => each + gap + (isMention ? `${at ? 'I' : 'B'}-X` : 'O')),
          );
          const expected = all.map(({ words, isMention }) =>
            isMention ? `[${words.join(' ')}]` : words.join(' '),
          );
          const { documents } = await readAs(conll, lines.join(end));
          assert.equal(markedText(documents[0]), expected.join(' '));
        },
      );
      await fc.assert(property, { seed: 8, numRuns: 100 });
    });
  });

  describe('offsets', () => {
    const units = {
      'code points': [['😀,0,1', 'X,3,4', '-,4,5', 'ray,5,8', 'Ok,9,11'], 0],
      'UTF-16 units': [['😀,0,2', 'X,4,5', '-,5,6', 'ray,6,9', 'Ok,10,12'], 1],
      'inclusive ends': [['😀,0,0', 'X,3,3', '-,4,4', 'ray,5,7', 'Ok,9,10'], 1],
    };
    for (const [unit, [[a, b, c, d, e], notices]] of Object.entries(units)) {
      it(`places tokens by ${unit}`, async () => {
        const { document, problems } = await read(
          tabbed('# doc_id = 12', `${a},O`, `${b},B-T`, `${c},I-T`, `${d},E-T`, '', `${e},O`),
        );
        assert.deepEqual([document.id, markedText(document)], ['12', '😀  [X-ray]\nOk']);
        assert.equal(problems.length, notices);
      });
    }

    it('joins tokens whose offsets start again or are absurd, with a notice', async () => {
      const { document, problems } = await read(
        tabbed('ab,0,2,O', '', 'cd,0,2,S-T', 'ef,99999999990,99999999992,O'),
      );
      assert.equal(markedText(document), 'ab\n[cd] ef');
      assert.deepEqual(linesOf(problems), ['warning 3']);
    });
  });

  describe('HIPE', () => {
    const gold = tabbed(
      HIPE_HEADER,
      '# language = de',
      '# document_id = first',
      'Bern,B-loc,B-org,Q70,NoSpaceAfter',
      '.,O,O,_,EndOfSentence',
      '#,O,O,_,_',
      '',
      '# hipe2022:document_id = second',
      'Ann,B-pers,O,NIL,_',
      'Bo,B-pers,O,NIL,_',
    );
    const run = (...rows) => tabbed(HIPE_HEADER, ...rows.map((row) => `${row},_`));

    it('reads documents, and keeps touching NILs apart', async () => {
      const { documents, document, problems } = await read(gold);
      assert.deepEqual(documents.map(markedText), ['[Bern] .\n#', '[Ann] [Bo]']);
      assert.deepEqual(documents.map(labelsOf), [['loc=Q70'], ['pers=-1', 'pers=-1']]);
      assert.deepEqual(document.metadata.conll.comments, ['language = de']);
      assert.deepEqual(document.mentions[0].metadata.conll, { 'NE-COARSE-METO': ['B-org'] });
      assert.deepEqual(problems, []);
    });

    it('reports a title row, and reads a header in other case and spacing', async () => {
      const { documents, problems } = await read(
        tabbed('Our run,,', 'Token,ne coarse lit,nel_lit', 'Bern,B-loc,Q70'),
      );
      assert.deepEqual(documents.map(labelsOf), [['loc=Q70']]);
      assert.deepEqual(linesOf(problems), ['error 1']);
    });

    it('reads what a spreadsheet saved with commas and quotes', async () => {
      const rows = gold
        .split('\n')
        .map((line) => [...line.split('\t'), '', '', '', ''].slice(0, 5));
      const csv = rows.map((cells) => cells.map((cell) => `"${cell}"`).join(',')).join('\n');
      assert.deepEqual(await read(csv), await read(gold));
    });

    it('reads "|" as ranked candidates', async () => {
      const [{ link, meanings }] = (await read(run('Bern,S-loc,O,Q70|Q11|Q5'))).document.mentions;
      assert.deepEqual(link.ids, ['Q70']);
      assert.deepEqual(
        meanings.map(({ id }) => id),
        ['Q70', 'Q11', 'Q5'],
      );
    });

    it('reads a run with links and no tags', async () => {
      const { document } = await read(run('New,_,_,Q60', 'York,_,_,Q60', 'Ann,_,_,NIL', '.,_,_,_'));
      assert.equal(markedText(document), '[New York] [Ann] .');
    });

    it("gives a run without documents the gold's ids and texts", async () => {
      const system = await read(
        run('Bern,S-loc,O,Q1', '.,O,O,_', '#,B-pers,O,Q2', 'Ann,E-pers,O,Q2', 'Bo,O,O,_'),
      );
      const paired = pairByTokens((await read(gold)).documents, system.documents, assert.fail);
      assert.deepEqual(
        paired.map(({ id }) => id),
        ['first', 'second'],
      );
      assert.deepEqual(paired.map(markedText), ['[Bern] .\n[#]', '[Ann] Bo']);
      assert.deepEqual(paired.map(labelsOf), [['loc=Q1', 'pers=Q2'], ['pers=Q2']]);
    });

    it('pairs neither a run with fewer tokens nor one on another text', async () => {
      const warnings = [];
      for (const words of ['Bern . # Ann', 'v w x y z']) {
        const { documents } = await read(run(...words.split(' ').map((word) => `${word},O,O,_`)));
        const paired = pairByTokens((await read(gold)).documents, documents, (each) =>
          warnings.push(each),
        );
        assert.deepEqual(paired, documents);
      }
      assert.equal(warnings.length, 1);
      assert.match(warnings[0], /4 tokens against 5 tokens/);
    });
  });

  describe('coreference', () => {
    const part = (number, ...rows) =>
      `#begin document (news); part ${number}\n${rows.join('\n')}\n#end document\n`;
    const key = part('000', 'news 0 0 Her (1|(2)', 'news 0 1 cat 1)', '', 'news 0 0 It (1)');

    it('reads nested mentions, and keeps chains within their document', async () => {
      const { documents, problems } = await read(key + part('001', 'news 1 0 He (1)'));
      assert.deepEqual(documents.map(markedText), ['[[Her] cat]\n[It]', '[He]']);
      assert.deepEqual(
        documents.flatMap(({ mentions }) => mentions.map(({ link }) => link.cluster)),
        ['news_000#1', 'news_000#2', 'news_000#1', 'news_001#1'],
      );
      assert.deepEqual(problems, []);
    });

    it('reports brackets without a partner', async () => {
      const { document, problems } = await read(
        part('000', 'n 0 0 a 3)', 'n 0 1 b (4', 'n 0 2 c (5)'),
      );
      assert.equal(markedText(document), 'a b [c]');
      assert.deepEqual(linesOf(problems), ['error 2', 'error 3']);
    });

    it('pairs a response without words by position, with a notice', async () => {
      const warnings = [];
      const response = await read(part('000', 'news -', 'news (9', 'news 9)'));
      const paired = pairByTokens((await read(key)).documents, response.documents, (each) =>
        warnings.push(each),
      );
      assert.deepEqual(paired.map(markedText), ['Her [cat\nIt]']);
      assert.equal(warnings.length, 1);
    });
  });

  it('leaves other files alone', () => {
    const others = [
      '',
      '# Notes\n\nPlan B\nType O\n',
      '# doc_id = 1\n\nThis is prose about a format.\n',
      '#begin document\nThis is prose.\nAnd so is this.\n',
      'A\nlist\nof\nwords\n',
      tabbed('record_id,cluster_id', 'r1,B-1', 'r2,B-1', 'r3,B-2', 'r4,B-3', 'r5,B-3'),
      tabbed('doc,0,4,Q1,1.0,LOC', 'doc,6,9,NIL,1.0,O'),
      '{"id":"1","text":"a O"}\n',
    ];
    assert.deepEqual(
      others.filter((content) => conll.detect(content)),
      [],
    );
  });
});
