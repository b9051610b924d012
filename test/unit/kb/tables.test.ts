import assert from 'node:assert/strict';
import path from 'node:path';
import { readSource } from '../../../src/kb/source';
import { listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

/** Each concept as "id: label / label", and the messages. */
async function read(content, settings = {}) {
  const { problems, report } = listener();
  const file = path.join(makeFolder({ kb: content }), 'kb');
  const { concepts, summary } = await readSource({ path: file, ...settings }, { report });
  const lines = concepts.map(({ id, labels, obsolete }) => {
    return `${id}${obsolete ? ' (obsolete)' : ''}: ${labels.map(({ text }) => text).join(' / ')}`;
  });
  return { lines, summary, messages: problems.map(({ message }) => message) };
}

/** Cells are written with " · " between them, and saved with tabs. */
const tsv = (...rows) => rows.map((row) => `${row.replaceAll(' · ', '\t')}\n`).join('');
const withSynonyms = (cell) => `id,name,synonyms\nD1,gout,"${cell.replaceAll('"', '""')}"\n`;

const MRCONSO =
  'C9900001|ENG|P|L9900000|PF|S9900000|Y|A99000000||M9900001|D990001|MSH|MH|D990001|Glass Lung|0|N|256|\n' +
  'C9900001|ENG|S|L9900002|PF|S9900002|Y|A99000002||M9900001|D990001|MSH|ET|D990001|Silica Chest|0|N|256|\n' +
  'C9900002|ENG|P|L9900003|PF|S9900003|Y|A99000003||M9900002|D990002|MSH|MH|D990002|Velotrin|0|N|256|\n';
const GEONAMES = tsv(
  '99000001 · Orvåne · Orvane · Port Orvane,Urvana · 61.10450 · -7.20110 · P · Europe/Oslo',
  '99000002 · Telmar · Telmar ·  · 61.10450 · -7.20110 · P · Europe/Oslo',
);
const DESCRIPTIONS = [
  'id · effectiveTime · active · moduleId · conceptId · languageCode · typeId · term',
  '99001011 · 20310131 · 1 · 900000207008 · 990001004 · en · 900000013009 · Glass lung',
  '99002011 · 20310131 · 1 · 900000207008 · 990001004 · en · 900000013009 · Vitreous lung',
  '99003011 · 20310131 · 0 · 900000207008 · 990001004 · en · 900000013009 · Miner cough',
  '99005011 · 20310131 · 0 · 900000207008 · 990002006 · en · 900000013009 · Amber gout',
];

describe('a cell of synonyms', () => {
  const lists = {
    Python: "['podagra', 'gouty arthritis']",
    JSON: '["podagra", "gouty\\u0020arthritis", null]',
    NumPy: "['podagra' 'gouty arthritis']",
    'a Python tuple': "('podagra', 'gouty\\x20arthritis')",
    R: 'c("podagra", "gouty arthritis")',
    PostgreSQL: '{podagra,"gouty arthritis"}',
    Spark: '[podagra, gouty arthritis]',
  };
  for (const [writer, cell] of Object.entries(lists)) {
    it(`is read as a list of ${writer}`, async () => {
      const { lines, messages } = await read(`${withSynonyms(cell)}D2,asthma,[]\n`);
      assert.deepEqual(lines, ['D1: gout / podagra / gouty arthritis', 'D2: asthma']);
      assert.deepEqual(messages, []);
    });
  }

  it('keeps the quotes and separators inside an item, and the brackets of a name', async () => {
    const { lines } = await read(withSynonyms(`["king's ill; old", 'a \\'b\\' "c"']`));
    assert.deepEqual(lines, [`D1: gout / king's ill; old / a 'b' "c"`]);
    for (const name of ['[3H]thymidine', '(R)-form (pure)', '[a] and [b]']) {
      assert.deepEqual((await read(withSynonyms(name))).lines, [`D1: gout / ${name}`]);
    }
  });

  it('names the comma where it may be a separator, and splits at it if told to', async () => {
    const content = withSynonyms('podagra, gouty arthritis');
    assert.match((await read(content)).messages[0], /one synonym.*comma.*"listSeparator"/);
    const told = await read(content, { listSeparator: ',' });
    assert.deepEqual([told.lines, told.messages], [['D1: gout / podagra / gouty arthritis'], []]);
    assert.deepEqual((await read(`${content}D2,flu,grippe|influenza\n`)).messages, []);
  });

  it('is empty where it says NA, unless other cells are plainly empty', async () => {
    const content = 'id,name,synonyms\nD1,noradrenaline,NA\nD2,nan,';
    assert.deepEqual((await read(`${content}NULL\n`)).lines, ['D1: noradrenaline', 'D2: nan']);
    assert.equal((await read(`${content}\n`)).lines[0], 'D1: noradrenaline / NA');
  });
});

describe('the columns of a vocabulary', () => {
  const tables = {
    "NCBI's gene_info": [
      tsv(
        '#tax_id · GeneID · Symbol · LocusTag · Synonyms · description · Other_designations',
        '9606 · 9900101 · VRK9 · - · GLK2|VRKL · vitreous rod kinase 9 · glass kinase 2',
        '10090 · 9900102 · ZOR4 · - · - · zonal orbit receptor 4 · -',
      ),
      '9900101: VRK9 / GLK2 / VRKL / vitreous rod kinase 9 / glass kinase 2',
      '9900102: ZOR4 / zonal orbit receptor 4',
    ],
    "SNOMED CT's descriptions": [
      tsv(...DESCRIPTIONS),
      '990001004: Glass lung / Vitreous lung',
      '990002006 (obsolete): Amber gout',
    ],
    "Annif's subjects": [
      tsv('<http://example.org/p1> · a cappella', '<http://example.org/p2> · salt marshes'),
      'http://example.org/p1: a cappella',
      'http://example.org/p2: salt marshes',
    ],
    "HGNC's download": [
      tsv(
        'HGNC ID · Approved symbol · Approved name · Status',
        'HGNC:5 · VRK9 · rod kinase · Approved',
        'HGNC:6 · ZOR4 · orbit receptor · Entry Withdrawn',
      ),
      'HGNC:5: VRK9 / rod kinase',
      'HGNC:6 (obsolete): ZOR4 / orbit receptor',
    ],
    "OGER's list with a header": [
      tsv(
        'cui · resource · original_id · term · preferred_term',
        'CUI-less · ChEBI · CHEBI:1 · glass salt · velotrin',
        'CUI-less · ChEBI · CHEBI:2 · amber · amber',
      ),
      'CHEBI:1: velotrin / glass salt',
      'CHEBI:2: amber',
    ],
    'names in two languages': ['uri,label_en,label_fi\nX:1,mills,myllyt\n', 'X:1: mills / myllyt'],
    "R's table with row names": [tsv('id · name', '1 · D1 · gout'), 'D1: gout'],
    'a table with bars and empty cells': ['id|name|def|synonyms\nD1|gout||x\n', 'D1: gout / x'],
    'two joined files': ['id,name\nD1,gout\nid,name\nD2,flu\n', 'D1: gout', 'D2: flu'],
    'namesakes without a header': [tsv('Q1 · Paris', 'Q2 · Paris'), 'Q1: Paris', 'Q2: Paris'],
  };
  for (const [name, [content, ...expected]] of Object.entries(tables)) {
    it(`are found in ${name}`, async () => {
      const { lines, messages } = await read(content);
      assert.deepEqual([lines, messages], [expected, []]);
    });
  }

  it('are named if they are not read, with a warning for possible ids and labels', async () => {
    const content = 'id,name,aka,mesh_id,year\nA,gout,podagra,D1,1990\nB,flu,grippe,D2,1991\n';
    const { summary, messages } = await read(content);
    assert.deepEqual(summary.unread, ['aka', 'mesh_id', 'year']);
    assert.match(messages.join(), /may hold ids or labels: "mesh_id", "aka"; .*"columns"/);
  });

  it('are named if they are guessed', async () => {
    const { lines, messages } = await read('ICD10,Description\nA00,Cholera\n');
    assert.deepEqual(lines, ['A00: Cholera']);
    assert.match(messages[0], /"ICD10" is read as the id and "Description" is read as the name/);
    const typed = await read('D1,gout,Disease\nD2,flu,Disease\nD3,mumps,Disease\n');
    assert.match(typed.messages[0], /read as id, name, class/);
  });

  it('are said to be too few for a row with an unquoted comma', async () => {
    assert.match((await read('id,name\nD1,Gout, acute\n')).messages[0], /more cells than the/);
  });

  it('can be given for a layout that is not known', async () => {
    const umls = await read(MRCONSO, { columns: ['id', ...Array(13).fill('ignore'), 'name'] });
    assert.deepEqual(umls.lines, ['C9900001: Glass Lung / Silica Chest', 'C9900002: Velotrin']);
    const columns = ['id', 'name', 'synonyms', 'synonyms'];
    const places = await read(GEONAMES, { columns, listSeparator: ',' });
    assert.equal(places.lines[0], '99000001: Orvåne / Orvane / Port Orvane / Urvana');
    await assert.rejects(read(GEONAMES, { columns: ['name'] }), /"columns" needs an id/);
  });
});

describe('a layout that is not known', () => {
  const refusals = {
    'some columns of GeoNames': [GEONAMES, /column 5 holds codes or numbers such as "61.10450"/],
    "SNOMED CT's full history": [
      tsv(...DESCRIPTIONS, DESCRIPTIONS[1].replace('· 1 ·', '· 0 ·')),
      /kb:6: the row "99001011" comes twice/,
    ],
    'a table of relations': [
      'subject,name,predicate,object\nX:1,gout,treats,Y:2\n',
      /holds mappings or/,
    ],
    'a table of mentions': ['doc,start,end,text,concept_id\n1,0,4,Gout,D1\n', /holds annotations/],
    'a table of texts': ['id,text\n1,Gout is common in old sailors.\n', /holds running text/],
    PubTator: [`1|t|Gout.\n${tsv('1 · 0 · 4 · Gout · Disease · D1')}`, /column 2 holds codes/],
    brat: [tsv('T1 · Disease 0 4 · Gout', 'N1 · Reference T1 X:1 · gout'), /"Disease 0 4"/],
    CoNLL: [tsv('Gout · B-Disease', 'in · O', 'old · O', 'sailors · O'), /repeats values/],
    prose: ['Gout, a disease of sailors, is rare.\nAsthma, however, is not\n', /running text/],
    "Wikidata's dump": ['[\n{"type":"item","id":"Q1"},\n]\n', /JSON with the keys "type", "id"/],
    'JSON-LD': ['{"@context": {}, "@graph": []}', /JSON-LD; save it as Turtle/],
    'OWL/XML': ['<Ontology xmlns="http://www.w3.org/2002/07/owl#"/>', /OWL\/XML, and not RDF/],
    'Manchester syntax': ['Prefix: : <http://x.org/>\nClass: A, B\n', /Manchester syntax; save/],
  };
  for (const [name, [content, message]] of Object.entries(refusals)) {
    it(`is refused with its cause: ${name}`, () => assert.rejects(read(content), message));
  }
});
