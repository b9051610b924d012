// Where public corpora and common scripts put their links. The ids and texts are made up.
import assert from 'node:assert/strict';
import path from 'node:path';
import { formatLink } from '../../../src/formats/links';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { quote } from '../../../src/text/span';
import { referent } from '../../support/cli';
import { collect, listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

/** An arrow stands for a tab. */
const file = (...lines) => lines.map((line) => `${line.replaceAll(' → ', '\t')}\n`).join('');

/** Each mention as "words: class = link", and the messages in one string. */
async function read(files, { name = '', ...options } = {}) {
  const { problems, report } = listener();
  const input = path.join(makeFolder(files), name);
  const documents = await collect(readCorpus([input], { report, ...options }));
  const found = documents.flatMap(({ text, mentions }) =>
    mentions.map((m) => `${quote(text, m.spans)}: ${m.className ?? ''} = ${formatLink(m.link)}`),
  );
  const messages = problems.map((p) => `${path.basename(p.file)}: ${p.message}`).join('\n');
  return { documents, found, messages };
}

function itReads(title, files, expected, notice = /^$/) {
  it(`reads ${title}`, async () => {
    const { found, messages } = await read(files);
    assert.deepEqual(found, expected);
    assert.match(messages, notice);
  });
}

describe('links in PubTator', () => {
  const pubtator = (first, second) =>
    file(
      '1|t|Gout at sea.',
      '1|a|No flu.',
      `1 → 0 → 4 → Gout → ${first}`,
      `1 → 16 → 19 → flu → ${second}`,
    );

  for (const [title, gold, run, links, concepts] of [
    [
      'a variant as one id',
      ['V → p|SUB|A|71|T → RSID:9', 'V → c|SUB|G|5|C'],
      ['V → p|SUB|T|71|A', 'V → c|SUB|C|5|G'],
      [0, 2, 2],
      [0, 2, 2],
    ],
    [
      'a list with commas',
      ['D → D21,D22', 'C → C23'],
      ['D → D22|D21', 'C → C23'],
      [2, 0, 0],
      [3, 0, 0],
    ],
    [
      'a gene without its species',
      ['G → 91(Tax:10090)', 'G → 92'],
      ['G → 91', 'G → 92'],
      [2, 0, 0],
      [2, 0, 0],
    ],
    ['five columns', ['D → MESH:D1', 'D → MESH:D2'], ['MESH:D1', 'MESH:D2'], [2, 0, 0], [2, 0, 0]],
  ]) {
    it(`scores ${title}`, () => {
      const cwd = makeFolder({ gold: pubtator(...gold), run: pubtator(...run) });
      const [{ measures }] = JSON.parse(
        referent(['evaluate', 'gold', 'run', '--json'], { cwd }).stdout,
      ).systems;
      const counts = ({ ptp, fp, fn }) => [ptp, fp, fn];
      assert.deepEqual([measures.strong_link_match, measures.entity_match].map(counts), [
        links,
        concepts,
      ]);
    });
  }

  it('reads the same with a blank after each line', async () => {
    const content = pubtator('Ill → D1', 'Ill → D2');
    const [clean, padded] = [
      await read({ a: content }),
      await read({ a: content.replaceAll('\n', ' \n') }),
    ];
    assert.deepEqual(
      [padded.documents[0].text, padded.found, padded.messages],
      [clean.documents[0].text, clean.found, ''],
    );
  });

  for (const [title, cells, expected, notice] of [
    ['numbers in the fifth column', ['348', '-1'], [' = 348', ' = -1'], /fifth column holds ids/],
    [
      'titles in the fifth column',
      ['Gout', 'Flu_(disease)'],
      [' = Gout', ' = Flu_(disease)'],
      /fifth column holds ids/,
    ],
    [
      'an id before its score',
      ['MESH:D1 → 0.9', 'MESH:D2 → 1.0'],
      [' = MESH:D1', ' = MESH:D2'],
      /fifth/,
    ],
    [
      'an id before its class',
      ['MESH:D1 → Ill', 'MESH:D2 → Ill'],
      ['Ill = MESH:D1', 'Ill = MESH:D2'],
      /fifth/,
    ],
    [
      'classes without ids',
      ['Ill', 'Ill'],
      ['Ill = ', 'Ill = '],
      /fifth column is read as the class/,
    ],
    ['semantic types without ids', ['T047', 'T047'], ['T047 = ', 'T047 = '], /as the class/],
    ['scores in place of ids', ['Ill → 0.9', 'Ill → 0.5'], ['Ill = ', 'Ill = '], /holds scores/],
    ['one mention without an id', ['Ill → D1', 'Ill'], ['Ill = D1', 'Ill = '], /^$/],
    ['a class from Wikidata', ['Q5 → Gout', 'Q6 → Flu'], ['Q5 = Gout', 'Q6 = Flu'], /^$/],
  ]) {
    const [gout, flu] = expected;
    itReads(title, { a: pubtator(...cells) }, [`Gout: ${gout}`, `flu: ${flu}`], notice);
  }
});

describe('links in a table', () => {
  it('keeps a title with a plus whole', async () => {
    const rows = ['document,start,end,mention,wikipedia_title', '1,0,5,R + J,Romeo_+_Juliet'];
    const { problems, report } = listener();
    const input = path.join(makeFolder({ 'run.csv': file(...rows) }), 'run.csv');
    const [{ mentions }] = await collect(readCorpus([input], { report }));
    assert.deepEqual(mentions[0].link.ids, ['Romeo_+_Juliet']);
    assert.ok(problems.every(({ severity }) => severity === 'warning'));
  });
});

describe('links in BioC', () => {
  const bioc = (infons) => {
    const elements = Object.entries(infons).map(
      ([key, value]) => `<infon key="${key}">${value}</infon>`,
    );
    const annotation = `<annotation id="0">${elements.join('')}<location offset="0" length="4"/><text>VRK9</text></annotation>`;
    const passage = `<passage><offset>0</offset><text>VRK9 binds.</text>${annotation}</passage>`;
    return {
      'a.xml': `<collection><source/><document><id>1</id>${passage}</document></collection>`,
    };
  };
  const NLM = 'NCBI Gene identifier';

  for (const [infons, expected, notice] of [
    [{ [NLM]: '91', type: 'GENERIF' }, 'GENERIF = 91'],
    [{ code: '222', [NLM]: '91,92;93', type: 'Gene' }, 'Gene = 91|92|93'],
    [{ [NLM]: '-222,91-92', type: 'Gene' }, 'Gene = 91|92'],
    [{ [NLM]: '-000', type: 'Gene' }, 'Gene = -1'],
    [{ code: '333', type: 'Gene' }, 'Gene = '],
    [{ type: 'Gene', Gene: '91(Tax:10090)' }, 'Gene = 91'],
    [{ type: 'Gene', identifier: '', 'NCBI Taxonomy': '9606' }, 'Gene = '],
    [{ type: 'Gene', source: 'https://example.org/paper' }, 'Gene = '],
    [{ Type: 'Gene', FlyBaseID: '77' }, 'Gene = 77', /links are read from the infon "FlyBaseID"/],
    [{ type: 'Ill', sense: 'C0012345' }, 'Ill = C0012345', /from the infon "sense"/],
    [{ type: 'CL:0000540' }, ' = CL:0000540', /the infon "type" holds ids/],
    [{ MESH: 'D000001', OMIM: '123456' }, ' = D000001', /the infon "OMIM" holds ids too/],
  ]) {
    itReads(JSON.stringify(infons), bioc(infons), [`VRK9: ${expected}`], notice);
  }

  it('scores a composite without its parts, and imports them', async () => {
    const annotations = [
      ['CompositeMention', 0, 'a and b'],
      ['IndividualMention', 6, 'b'],
    ].map(([CompositeRole, offset, text]) => ({
      infons: { CompositeRole },
      text,
      locations: [{ offset, length: text.length }],
    }));
    const passages = [{ offset: 0, text: 'a and b', annotations }];
    const files = { 'a.json': JSON.stringify({ documents: [{ id: '1', passages }] }) };
    assert.deepEqual((await read(files, { side: 'gold' })).found, ['a and b:  = ']);
    assert.deepEqual((await read(files)).found, ['a and b:  = ', 'b:  = ']);
  });

  it('loses no record to nulls, lists of infons or a number as words', async () => {
    const annotation = {
      id: null,
      infons: [{ key: 'cui', value: 'C1' }],
      text: 53,
      locations: [{ offset: 1, length: 2 }],
    };
    const passage = {
      offset: 0,
      infons: [],
      text: 'p53',
      sentences: null,
      annotations: [null, annotation],
    };
    const documents = [{ id: 1, infons: null, passages: [passage], relations: [null] }];
    const { found, messages } = await read({ 'a.json': JSON.stringify({ documents }) });
    assert.deepEqual([found, messages], [['53:  = C1'], '']);
  });
});

describe('links in brat', () => {
  const TEXT = 'Sleepy with sore knees';
  const brat = (...lines) => ({ 'a.txt': TEXT, 'a.ann': file(...lines) });
  const [T1, T2] = ['T1 → Sign 0 6 → Sleepy', 'T2 → Sign 12 22 → sore knees'];

  for (const [type, link] of [
    ['19900011', '19900011'],
    ['19900011 + 19900012', '19900011|19900012'],
    ['19900011/19900012', '19900011|19900012'],
    ['CONCEPT_LESS', '-1'],
    ['279900001 | Drowsy |', '279900001'],
    ['279900001|Drowsy', '279900001'],
    ['279900001 | Dose of 100000 | + 279900002 | Type 2 pain |', '279900001|279900002'],
    ['279900001 | Agony | or 279900002|Severe pain|', '279900001|279900002'],
  ]) {
    itReads(`CADEC's ${type}`, brat(`TT1 → ${type} 0 6 → Sleepy`), [`Sleepy:  = ${link}`]);
  }
  itReads('blanks for tabs', brat('TT1    279900001 | Sore |12 16;17 22    sore knees'), [
    'sore knees:  = 279900001',
  ]);
  itReads(
    "CRAFT's ids as types",
    brat('T1 → HP:0002329 0 6 → Sleepy'),
    ['Sleepy:  = HP:0002329'],
    /ids in the spans' types are the links/,
  );

  const noted = (first, second) =>
    brat(T1, `#1 → AnnotatorNotes T1 → ${first}`, T2, `#2 → AnnotatorNotes T2 → ${second}`);
  for (const [notes, links, notice = /the ids in the notes "AnnotatorNotes" are the links/] of [
    [
      ['8995/31', '8996/6/H'],
      ['8995/31', '8996/6/H'],
    ],
    [
      ['C0990001 C0990002', 'NO_CODE'],
      ['C0990001|C0990002', '-1'],
    ],
    [
      ['9606', '9913'],
      ['9606', '9913'],
    ],
    [['1998', '2004'], ['', ''], /^$/],
    [['ask Ann', 'see C0990001'], ['', ''], /^$/],
    [['ask Ann', 'C0990001'], ['', ''], /notes "AnnotatorNotes" hold ids too/],
  ]) {
    const expected = [`Sleepy: Sign = ${links[0]}`, `sore knees: Sign = ${links[1]}`];
    itReads(`the notes ${notes.join(' and ')}`, noted(...notes), expected, notice);
  }
  itReads(
    'notes with one id',
    brat(T1, T2, '#1 → AnnotatorNotes T1 → 8995/3', '#1 → AnnotatorNotes T2 → 8996/6'),
    ['Sleepy: Sign = 8995/3', 'sore knees: Sign = 8996/6'],
    /are the links$/,
  );
  itReads(
    'an attribute',
    brat(T1, 'A1 → CUI T1 C0990001', 'A2 → Value T1 50000'),
    ['Sleepy: Sign = C0990001'],
    /attributes "CUI" are the links$/,
  );
  itReads('a list in a normalisation', brat(T1, 'N1 → Reference T1 MeSH:D1,MeSH:D2 → x'), [
    'Sleepy: Sign = MeSH:D1|MeSH:D2',
  ]);
  itReads(
    'normalisations before notes',
    brat(T1, T2, 'N1 → Reference T1 A:1 → x', '#1 → AnnotatorNotes T2 → 8995/3'),
    ['Sleepy: Sign = A:1', 'sore knees: Sign = '],
    /hold ids too/,
  );

  describe('with .a1 and .a2', () => {
    const links = [
      'N1 → NCBI_Taxonomy Annotation:T1 Referent:99',
      'N2 → OntoBiotope Annotation:T2 Referent:OBT:1',
    ];
    const expected = ['Sleepy: Sign = 99', 'sore knees: Sign = OBT:1'];
    const task = (a1, a2) => ({ 'b.txt': TEXT, 'b.a1': file(...a1), 'b.a2': file(...a2) });
    itReads('spans in the first', task([T1, T2], links), expected);
    itReads('spans in both', task([T1], [T2, ...links]), expected);
    itReads('an empty first file', task([], [T1, T2, ...links]), expected);
    itReads(
      'a title as a section',
      task([`T9 → Title 0 22 → ${TEXT}`], [T1, T2, ...links]),
      expected,
    );
    itReads(
      'on after a fault, and names its file',
      task([T1, T2], [...links, 'N3 → X Annotation:T7 Referent:1']),
      expected,
      /^b\.a2: this refers to T7/,
    );

    it('reads both files, whichever is named', async () => {
      for (const name of ['b.a1', 'b.a2', 'b.txt']) {
        assert.deepEqual((await read(task([T1, T2], links), { name })).found, expected);
      }
    });
  });
});

describe('links and classes in CoNLL', () => {
  const conll = (...lines) => ({ 'a.conll': file(...lines) });
  const around = (outside, ...lines) =>
    conll(`We ${outside}`, `saw ${outside}`, ...lines, `at ${outside}`, `dusk ${outside}`);

  itReads(
    "Label Studio's labels with blanks",
    around('-X- _ O', 'Port -X- _ B-Place name', 'Or -X- _ I-Place name', 'Tel -X- _ B-Type 2'),
    ['Port Or: Place name = ', 'Tel: Type 2 = '],
  );
  itReads(
    'labels with blanks elsewhere',
    around('O', 'Port B-Place Name', 'Or I-Place Name'),
    ['Port Or: Place Name = '],
    /part of its class/,
  );
  itReads('a title after the tag', around('O', 'Oslo B-LOC Oslo', 'UK B-LOC Britain'), [
    'Oslo: LOC = Oslo',
    'UK: LOC = Britain',
  ]);
  itReads(
    "Stanford NER's bare classes",
    around('O', 'Upper LOCATION', 'Or LOCATION', 'Board ORGANIZATION'),
    ['Upper Or: LOCATION = ', 'Board: ORGANIZATION = '],
  );
  itReads("Few-NERD's bare classes", around('O', 'Or location-GPE', '', 'Tel location-GPE'), [
    'Or: location-GPE = ',
    'Tel: location-GPE = ',
  ]);
  itReads('bare classes with links', around('O O', 'Or LOCATION Q1', 'Tel LOCATION Q2'), [
    'Or: LOCATION = Q1',
    'Tel: LOCATION = Q2',
  ]);
  itReads('bare links', around('O', 'Port Port_Or', 'Or Port_Or'), ['Port Or:  = Port_Or']);
  itReads(
    'bare classes after phrases',
    around('B-NP O', 'Or B-NP LOCATION'),
    ['Or: LOCATION = '],
    /tags from column 3/,
  );
  itReads('no link from a score', around('O _', 'Or B-LOC 0.98'), ['Or: LOC = '], /left out/);
  itReads(
    "GermEval's outer level",
    conll('1 in O O', '2 Uni B-ORG O', '3 of I-ORG O', '4 Or I-ORG B-LOC', '5 . O O'),
    ['Uni of Or: ORG = '],
    /tags from column 3/,
  );

  for (const [title, lines, notice] of [
    [
      'commas',
      ['word,tag', 'We,O', '",",O', 'Or,B-LOC', ',', 'Tel,I-LOC', 'at,O'],
      /blank line stands within a mention/,
    ],
    ['semicolons and bare classes', ['We;O', 'saw;O', 'Or;LOC', ';', 'Tel;LOC', 'at;O']],
    ['quoted cells', ['"We" → "O"', '"Or" → "B-LOC"', '"Tel" → "B-LOC"']],
    [
      'ids of sentences first',
      ['s1 We O', 's1 saw O', 's1 Or B-LOC', 's1 Tel B-LOC', 's1 . O'],
      /words come from column 2/,
    ],
    [
      'a title and a comment',
      ['Our tags', '# made today', 'We → O', 'saw → O', 'Or → LOC', 'at → O', 'Tel → LOC', '. → O'],
      /^a.conll: expected a tag[^\n]*$/,
    ],
  ]) {
    itReads(`a file with ${title}`, conll(...lines), ['Or: LOC = ', 'Tel: LOC = '], notice);
  }

  it('takes the gold from the first of two columns of tags, and the run from the second', async () => {
    const files = around('O O', 'Or B-LOC B-LOC', 'Tel B-LOC O');
    assert.deepEqual((await read(files, { side: 'gold' })).found, ['Or: LOC = ', 'Tel: LOC = ']);
    assert.deepEqual((await read(files, { side: 'system' })).found, ['Or: LOC = ']);
  });

  it('takes no table with an O in it for tags', async () => {
    const rows = ['Ann Lee → O', 'Bo Li → AB', 'Cy Wu → O', 'Di Ma → AB', 'Ed Ho → O'];
    await assert.rejects(read({ 'a.tsv': file(...rows) }, { name: 'a.tsv' }));
  });
});

describe('links in WebAnno TSV', () => {
  const sheet = (features, cells) => ({
    'a.tsv': file(
      '#FORMAT=WebAnno TSV 3.3',
      `#T_SP=webanno.custom.Term|${features}`,
      '',
      '#Text=Gout',
      `1-1 → 0-4 → Gout → ${cells}`,
    ),
  });
  itReads('a feature named after its vocabulary', sheet('hpo_id', 'HP:0001997'), [
    'Gout: Term = HP:0001997',
  ]);
  itReads(
    'a feature of codes',
    sheet('sense|value', 'D006073 → Ill'),
    ['Gout: Ill = D006073'],
    /from the feature "sense"/,
  );
  itReads(
    'the identifier, and not its source',
    sheet('identifier|source', 'Q133087 → https://example.org/a'),
    ['Gout: Term = Q133087'],
    /"source" holds ids too/,
  );
  itReads('no link from an amount', sheet('amount', '50000'), ['Gout: Term = ']);
});
