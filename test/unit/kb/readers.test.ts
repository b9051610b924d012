import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { vocabularyOf } from '../../support/core';

const labelsOf = (concept) => concept.labels.map(({ text }) => text);
const located = (problems) => problems.map(({ line, message }) => `${line}: ${message}`);

describe('OBO', () => {
  const content = String.raw`format-version: 1.2

[Term]
id: X:1 ! a comment
name: Crohn\'s disease {source="a"}
def: "A \"long\" illness." [PMID:1]
synonym: "ileitis" NARROW []
synonym: "no scope" []
exact_synonym: "regional enteritis" []
alt_id: X:9
xref: MESH:D1 "described"
is_a: X:2 {inferred="true"} ! bowel disease

[Term]
id: X:3
name: old
is_obsolete: true
replaced_by: X:1

[Typedef]
id: part_of
name: part of
`;

  it('reads every field of a term, gzipped or not', async () => {
    for (const bytes of [content, gzipSync(content)]) {
      const { knowledgeBase } = await vocabularyOf(bytes);
      const concept = knowledgeBase.get('X:1');
      assert.equal(concept.name, "Crohn's disease");
      assert.equal(concept.definition, 'A "long" illness.');
      assert.deepEqual(
        concept.labels.map(({ scope }) => scope),
        ['name', 'narrow', 'related', 'exact'],
      );
      assert.deepEqual(
        [concept.alternativeIds, concept.crossReferences, concept.parents],
        [['X:9'], ['MESH:D1'], ['X:2']],
      );
      assert.equal(knowledgeBase.summary.concepts, 1);
      assert.equal(knowledgeBase.summary.obsolete, 1);
    }
  });

  it('reports bad lines and keeps the rest', async () => {
    const { knowledgeBase, problems } = await vocabularyOf(
      '[Term]\nname: nameless\n[Term]\nid: X:1\nname: one\nsynonym: bare\nnonsense\n',
    );
    assert.deepEqual(located(problems), [
      '1: this term has no id',
      '6: the text of a synonym must stand in double quotes',
      '7: expected "tag: value"',
    ]);
    assert.equal(knowledgeBase.summary.sources[0].skipped, 3);
    assert.equal(knowledgeBase.get('X:1').name, 'one');
  });
});

describe('the dictionary form', () => {
  it('reads ids before "||" and names after it, and reports other lines', async () => {
    const { knowledgeBase, problems } = await vocabularyOf(
      'D1|100||Gout, Acute|podagra\nD2||Flu\nD3 Cold\n',
    );
    assert.deepEqual(labelsOf(knowledgeBase.get('100')), ['Gout, Acute', 'podagra']);
    assert.deepEqual(located(problems), ['3: expected "||" between the ids and the names']);
  });
});

describe('tables', () => {
  const tables = {
    'tabs and no header': 'D1\tGout, acute\tpodagra|the gout\nD2\tFlu\t\n',
    'commas and quotes': 'id,name,synonyms\nD1,"Gout, acute",podagra|the gout\nD2,Flu,\n',
    'semicolons and capitals': 'ID;NAME;SYNONYMS\r\nD1;Gout, acute;podagra|the gout\r\nD2;Flu;\r\n',
    'a title and empty rows':
      'Diseases, 2020;;\n;;\nid;name;synonyms\n\nD1;Gout, acute;podagra|the gout\n;;\nD2;Flu;\n',
    'the separator line of Excel':
      'sep=;\nid;name;synonyms\nD1;Gout, acute;podagra|the gout\nD2;Flu;\n',
    'columns in another order':
      'Aliases\tLabel\tConcept ID\npodagra; the gout\tGout, acute\tD1\n\tFlu\tD2\n',
    'a header in a comment':
      '# Fields:\n# DiseaseName\tDiseaseID\tParentIDs\tSynonyms\n#\nGout, acute\tD1\tD2\tpodagra|the gout\nFlu\tD2\t\t\n',
    'a synonym a row':
      'id,name,synonym\nD1,"Gout, acute",podagra\nD2,Flu,\nD1,"Gout, acute",the gout\n',
    'a synonym a line of one cell':
      'id,name,synonyms\nD1,"Gout, acute","podagra\nthe gout"\nD2,Flu,\n',
  };
  for (const [name, content] of Object.entries(tables)) {
    it(`reads ${name}`, async () => {
      const { knowledgeBase, problems } = await vocabularyOf(content);
      assert.deepEqual(labelsOf(knowledgeBase.get('D1')), ['Gout, acute', 'podagra', 'the gout']);
      assert.deepEqual(labelsOf(knowledgeBase.get('D2')), ['Flu']);
      assert.equal(knowledgeBase.summary.concepts, 2);
      assert.deepEqual(problems, []);
    });
  }

  it('loses one row to an unclosed quote, and none to a stray one', async () => {
    const { knowledgeBase, problems } = await vocabularyOf(
      'id,name\nD1,"open\nD2,5" disk drive\nD3,"fine"\n',
    );
    assert.deepEqual(located(problems), ['2: a quote is opened and never closed']);
    assert.equal(knowledgeBase.get('D2').name, '5" disk drive');
    assert.equal(knowledgeBase.get('D3').name, 'fine');
  });

  it('says how it read columns that it had to guess, and takes them from the settings', async () => {
    const content = 'Q1,Mercury,a planet\nQ2,Venus,another\n';
    assert.match((await vocabularyOf(content)).problems[0].message, /read as id, name, synonyms/);
    const columns = ['id', 'name', 'definition'];
    const { knowledgeBase, problems } = await vocabularyOf(content, { source: { columns } });
    assert.equal(knowledgeBase.get('Q1').definition, 'a planet');
    assert.deepEqual(problems, []);
  });
});

describe('a table without a header', () => {
  it('has its ids found in any of the first columns, with a warning', async () => {
    const { knowledgeBase, problems } = await vocabularyOf(
      'Gout\tpodagra|the gout\tD1\nFlu\t\tD2\n',
    );
    assert.deepEqual(labelsOf(knowledgeBase.get('D1')), ['Gout', 'podagra', 'the gout']);
    assert.match(problems[0].message, /read as name, synonyms, id/);
  });
});

describe('a file that is no knowledge base', () => {
  it('is refused with its name and the cause', async () => {
    await assert.rejects(vocabularyOf(''), /kb:1: .*the file is empty/);
    await assert.rejects(vocabularyOf('just some words\n'), /kb:1: this is not a knowledge base/);
    await assert.rejects(vocabularyOf('[Term]\nname: x\n'), /kb:1: .*this term has no id/);
  });
});
