import assert from 'node:assert/strict';
import { mentionTable } from '../../../src/formats/mentionTable';
import { parseWhole } from '../../../src/formats/mentionTable/cells';
import { readAs } from '../../support/core';
import { reported, summaries } from '../../support/summaries';

async function read(content) {
  const { documents, problems } = await readAs(mentionTable, content);
  const mentions = documents.flatMap((document) =>
    summaries(document).map((line) => `${document.id}: ${line}`),
  );
  return { documents, mentions, notice: problems[0].message, said: reported(problems.slice(1)) };
}

describe('a table of mentions', () => {
  const alike = {
    'plain headings': 'doc,start,end,mention,type,id\na,0,3,Ada,PER,Q7\nb,8,12,Rome,LOC,Q2\n',
    'other headings in another order':
      'Wikidata QID\tEntity\tLabel\tChar End\tChar-Start (0-based)\tFile Name\nQ7\tAda\tPER\t3\t0\ta\nQ2\tRome\tLOC\t12\t8\tb\n',
    'a title, semicolons, blank rows and decimals':
      'Gold, final;;;;;\r\n;;;;;\r\nDOC_ID;BEGIN;END;TEXT;CLASS;KB_ID\r\na;0,00;3,00;Ada;PER;Q7\r\n\r\nb;8,00;12,00;Rome;LOC;Q2\r\n',
    lengths: '#pmid,offset,length,type,identifier\na,0,3,PER,Q7\nb,8,4,LOC,Q2\n',
    'starts and words alone':
      'document,position,surface,tag,link\na,0,Ada,PER,Q7\nb,8,Rome,LOC,Q2\n',
    'both offsets in one cell': 'doc,span,type,entity\na,0-3,PER,Q7\nb,"(8, 12)",LOC,Q2\n',
    'row numbers called id': 'id,doc,start,end,label,entity\n1,a,0,3,PER,Q7\n2,b,8,12,LOC,Q2\n',
    'documents called id': 'id,start,end,label,kb_id\na,0,3,PER,Q7\nb,8,12,LOC,Q2\n',
    'no header': 'a,0,3,Ada,PER,Q7\nb,8,12,Rome,LOC,Q2\n',
    'no header, with lengths':
      'a\tAda\t0\t3\tQ7\tPER\nb\tRome\t8\t4\tQ2\tLOC\nb\tRome\t8\t4\tQ2\tLOC\n',
    'unknown headings':
      'asiakirja\talku\tloppu\tsana\tlaji\ttunnus\na\t0\t3\tAda\tPER\tQ7\nb\t8\t12\tRome\tLOC\tQ2\n',
  };
  for (const [name, content] of Object.entries(alike)) {
    it(`is detected and read with ${name}`, async () => {
      assert.ok(mentionTable.detect(content));
      const { mentions, said } = await read(content);
      assert.deepEqual(
        [...new Set(mentions)],
        ['a: 0-3 / PER / Q7 / SELECTED', 'b: 8-12 / LOC / Q2 / SELECTED'],
      );
      assert.equal(said, '');
    });
  }

  const others = {
    neleval: 'a\t0\t4\tParis\t1.0\tLOC\n7\t8\t11\tRome\t1\tLOC\n',
    PubTator: '1|t|Ada\n1|a|Rome\n1\t0\t3\tAda\tPER\tQ7\n1\t4\t8\tRome\tLOC\tQ2\n',
    'a knowledge base': '"Q7","Ada","a writer"\n"Q2","Rome","a city"\n',
    genes: 'gene_id,name,chromosome,start,end\nG1,ABC1,2,1000,5000\n',
    clusters: 'record_id,cluster_id\n1,1\n2,1\n',
    'features of clusters': 'cluster_id,size,year,quarter\nc1,3,40,Q1\nc2,1,52,Q4\n',
    years: 'Ada,1815,1852\nKant,1724,1804\n',
    prose: 'We start, end and rest.\nOf 3, 7, and 9, none came.\n',
    Markdown: '# Input\n\n```\ndoc,start,end\na,0,3\nb,8,12\nc,1,2\n```\n',
    'an empty file': '',
  };
  for (const [name, content] of Object.entries(others)) {
    it(`is not seen in ${name}`, () => assert.equal(mentionTable.detect(content), false));
  }

  it('reads ids that a data frame gave decimals as whole, unless others have real ones', async () => {
    const ids = async (...rows) =>
      (await read(`doc,start,end,kb_id\n${rows.join('\n')}`)).documents.map(({ id, mentions }) => [
        id,
        mentions[0].link?.ids,
      ]);
    assert.deepEqual(await ids('1.0,0,3,7157.0', '2.0,0,3,'), [
      ['1', ['7157']],
      ['2', undefined],
    ]);
    assert.deepEqual(await ids('1.0,0,3,250.0', '1.1,0,3,V58.6'), [
      ['1.0', ['250.0']],
      ['1.1', ['V58.6']],
    ]);
  });

  it('counts the blanks that start a text, but not those that pad every cell', async () => {
    const texts = async (rows) =>
      (await read(`doc,start,end,type,full text\n${rows}`)).documents.map(({ text }) => text);
    assert.deepEqual(await texts('a,2,5,PER,  Ada ran far\na,6,9,"A,B",  Ada ran far'), [
      '  Ada ran far',
    ]);
    assert.deepEqual(await texts('a, 0, 3, PER, Ada ran far\na, 4, 7, "A,B", Ada ran far'), [
      'Ada ran far',
    ]);
  });

  it('says what it took each column for, and keeps the others', async () => {
    const { documents, notice } = await read(
      'Doc,From,To,Link,Confidence,Comment,Annotator,Status,Batch\na,0,3,Q7,"0,5",Sure?,kim,reviewed,x\n',
    );
    assert.equal(
      notice,
      'read "Doc" as document, "From" as start, "To" as end, "Link" as concept id, "Confidence" as score, ' +
        '"Comment" as note, "Annotator" as author, "Status" as status; kept "Batch" as metadata; ' +
        'ends are taken as exclusive, unless a text shows otherwise',
    );
    const [{ status, provenance, note, metadata }] = documents[0].mentions;
    assert.deepEqual(
      [status, provenance, note, metadata],
      ['REVIEWED', { author: 'kim', confidence: 0.5 }, 'Sure?', { table: { Batch: 'x' } }],
    );
  });

  it('finds inclusive ends by the length of the words, and reports the odd row', async () => {
    const { documents, said } = await read(
      'doc,start,end,text\na,0,2,Ada\nb,4,4,I\na,8,11,Rome\na,20,29,Po\n',
    );
    assert.deepEqual(
      documents.map(({ mentions }) => mentions.map(({ spans }) => spans[0].end)),
      [[3, 12, 30], [5]],
    );
    assert.match(
      said,
      /^warning 2: .*inclusive.*\nwarning 5: the offsets cover 10 characters, but "Po" has 2.*$/,
    );
  });

  it('checks offsets against a full text, which one row may give', async () => {
    const { mentions, said } = await read(
      'doc,text,start,end,entity\na,"😀 Ada,\nRome",3,6,Ada\na,,8,12,Rome\nb,No one,,,\n',
    );
    assert.deepEqual(mentions, ['a: Ada / TO_DISAMBIGUATE', 'a: Rome / TO_DISAMBIGUATE']);
    assert.match(said, /^warning 2: the offsets count UTF-16 units.*$/);
  });

  it('finds inclusive ends in a full text without quotes', async () => {
    const { documents } = await read('sentence,start,end\nAda saw Rome,0,2\nAda saw Rome,8,11\n');
    assert.deepEqual(documents.map(summaries), [
      ['Ada / TO_DISAMBIGUATE', 'Rome / TO_DISAMBIGUATE'],
    ]);
  });

  it('takes no snippet for the full text', async () => {
    const { mentions } = await read(
      'doc,start,end,mention,context\na,500,504,Rome,saw Rome at last\n',
    );
    assert.deepEqual(mentions, ['a: 500-504 / TO_DISAMBIGUATE']);
  });

  it('skips bad rows and no others', async () => {
    const { mentions, said } = await read(
      'doc,start,end\na,x,3\n,0,3\na,5,2\na,0,3,4\n#b,0,3\ndoc,start,end\n',
    );
    assert.deepEqual(mentions, ['#b: 0-3 / TO_DISAMBIGUATE']);
    assert.deepEqual(said.match(/error \d/g).sort(), ['error 2', 'error 3', 'error 4', 'error 5']);
  });

  it('takes no row of totals for a mention', async () => {
    const { mentions, said } = await read('doc,start,end\na,1,3\nTotal,1,3\n');
    assert.deepEqual(mentions, ['a: 1-3 / TO_DISAMBIGUATE']);
    assert.equal(said, 'warning 3: this row of totals is left out');
  });

  it('refuses with the cause', async () => {
    await assert.rejects(read('doc,mention,id\na,Ada,Q7\n'), /no columns of offsets/);
    await assert.rejects(read('doc,start,id\na,0,Q7\n'), /none of ends, lengths or quoted words/);
    await assert.rejects(read('0,3,Ada\n8,12,Rome\n'), /which column names the document/);
  });

  it('reads numbers as spreadsheets save them', () => {
    for (const cell of [
      '1234',
      '1234.0',
      '1,234',
      '1.234,00',
      '1\u00a0234',
      '1.234E+3',
      '１２３４',
    ]) {
      assert.equal(parseWhole(cell), 1234, cell);
    }
    assert.deepEqual([parseWhole('12.000'), parseWhole('12.000', true)], [12000, 12]);
    assert.deepEqual(
      [parseWhole('1.5'), parseWhole('-1'), parseWhole('')],
      [undefined, undefined, undefined],
    );
  });
});
