import assert from 'node:assert/strict';
import path from 'node:path';
import { formatLink } from '../../../src/formats/links';
import { detectFormat } from '../../../src/formats/registry';
import { quote } from '../../../src/text/span';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { collect, listener, readAs } from '../../support/core';
import { makeFolder } from '../../support/workspace';

/** Each mention as "words|class|link". */
const labelsOf = ({ text, mentions }) =>
  mentions.map(({ spans, quoted, className = '', link }) =>
    [quoted ?? quote(text, spans), className, formatLink(link)].join('|'),
  );

async function read(name, written) {
  const content = typeof written === 'string' ? written : JSON.stringify(written, null, 1);
  const format = detectFormat(content);
  assert.equal(format?.name, name);
  const { documents, problems } = await readAs(format, content);
  return {
    ...documents[0],
    documents,
    labels: documents.flatMap(labelsOf),
    problems: problems.map(({ severity, message }) => `${severity}: ${message}`),
  };
}

describe('UIMA XMI', () => {
  const dkpro = (name) => `http:///de/tudarmstadt/ukp/dkpro/core/api/${name}.ecore`;
  const cas = (body, members = '') => `<?xml version="1.1"?>
    <xmi:XMI xmlns:xmi="http://www.omg.org/XMI" xmlns:cas="http:///uima/cas.ecore"
      xmlns:c="http:///webanno/custom.ecore" xmlns:ner="${dkpro('ner/type')}"
      xmlns:seg="${dkpro('segmentation/type')}" xmlns:meta="${dkpro('metadata/type')}"
      xmlns:pos="${dkpro('lexmorph/type/pos')}">
      ${body}
      <cas:Sofa xmi:id="1" sofaID="_InitialView" sofaString="😀 Ada&#13;&#10;has gout. She limps."/>
      ${members && `<cas:View sofa="1" members="${members}"/>`}
    </xmi:XMI>`;

  it('counts UTF-16 units, and takes the id from the name of the source', async () => {
    const { id, labels, sentences, problems } = await read(
      'xmi',
      cas(`<meta:DocumentMetaData xmi:id="2" sofa="1" begin="0" end="28" documentTitle="ada.txt" documentId="kim"/>
        <seg:Sentence xmi:id="3" sofa="1" begin="0" end="17"/>
        <seg:Token xmi:id="4" sofa="1" begin="3" end="6"/>
        <pos:POS_NOUN xmi:id="5" sofa="1" begin="3" end="6" PosValue="NN"/>
        <pos:POS_VERB xmi:id="6" sofa="1" begin="8" end="11" PosValue="VB"/>
        <ner:NamedEntity xmi:id="7" sofa="1" begin="3" end="6" value="PER" identifier="http://x.org/Q1"/>`),
    );
    assert.equal(id, 'ada');
    assert.deepEqual(labels, ['Ada|PER|http://x.org/Q1']);
    assert.deepEqual(sentences, [{ start: 0, end: 17 }]);
    assert.deepEqual(problems, ['warning: the layer pos holds no mentions and is left out']);
  });

  it('reads a custom layer, with several concepts and an attribute', async () => {
    const { labels, mentions, problems } = await read(
      'xmi',
      cas(`<c:Disease xmi:id="2" sofa="1" begin="12" end="16" negated="true">
        <sense>http://x.org/D1</sense><sense>http://x.org/D2</sense></c:Disease>`),
    );
    assert.deepEqual(labels, ['gout|Disease|http://x.org/D1|http://x.org/D2']);
    assert.deepEqual(mentions[0].attributes, { negated: 'true' });
    assert.deepEqual(problems, []);
  });

  it('takes neither relations nor the ids in slots for mentions or links', async () => {
    const { labels, mentions, metadata } = await read(
      'xmi',
      cas(`<c:Term xmi:id="10002" sofa="1" begin="3" end="6" has="10005"/>
        <c:Term xmi:id="10003" sofa="1" begin="12" end="16" has=""/>
        <c:Rel xmi:id="10004" sofa="1" begin="12" end="16" Governor="10002" Dependent="10003" kind="of"/>
        <c:TermHasLink xmi:id="10005" role="illness" target="10003"/>`),
    );
    assert.deepEqual(labels, ['Ada|Term|', 'gout|Term|']);
    assert.deepEqual(mentions[0].metadata.webanno.features, { has: 'illness->10003' });
    assert.deepEqual(metadata.webanno.relations, [
      { layer: 'webanno.custom.Rel', from: '10002', to: '10003', features: { kind: 'of' } },
    ]);
  });

  it('reads a chain as a NIL cluster, even one that runs in a circle', async () => {
    const { mentions } = await read(
      'xmi',
      cas(`<c:CorefLink xmi:id="2" sofa="1" begin="3" end="6" next="3"/>
        <c:CorefLink xmi:id="3" sofa="1" begin="18" end="21" next="2"/>
        <c:CorefChain xmi:id="4" sofa="1" first="2"/>`),
    );
    const link = { kind: 'nil', cluster: 'input#CorefLink-1' };
    assert.deepEqual(
      mentions.map((mention) => mention.link),
      [link, link],
    );
  });

  it('leaves out what no view lists, and reports bad offsets', async () => {
    const { labels, problems } = await read(
      'xmi',
      cas(
        `<c:Term xmi:id="2" sofa="1" begin="3" end="6"/><c:Term xmi:id="3" sofa="1" begin="12" end="16"/>
        <c:Term xmi:id="4" sofa="1" begin="x" end="16"/>`,
        '3 4',
      ),
    );
    assert.deepEqual(labels, ['gout|Term|']);
    assert.deepEqual(problems, ['error: "begin" and "end" must be whole numbers']);
  });
});

describe('UIMA JSON CAS', () => {
  const sofa = { '%ID': 1, '%TYPE': 'uima.cas.Sofa', sofaString: 'Gout 😀 flu' };
  const term = { '%TYPE': 'webanno.custom.Term', '@sofa': 1 };

  it('reads an omitted begin as 0, and follows a reference to several ids', async () => {
    const { labels } = await read('json-cas', {
      '%FEATURE_STRUCTURES': [
        sofa,
        { '%ID': 2, '%TYPE': 'uima.cas.StringArray', '%ELEMENTS': ['HP:0001', 'HP:0002'] },
        { '%ID': 3, ...term, end: 4, '@identifier': 2 },
        { '%ID': 4, ...term, begin: 8, end: 11 },
      ],
    });
    assert.deepEqual(labels, ['Gout|Term|HP:0001|HP:0002', 'flu|Term|']);
  });

  it('counts as its header says', async () => {
    const { labels, problems } = await read('json-cas', {
      '%HEADER': { '%OFFSET_ENCODING': 'UTF-32' },
      '%FEATURE_STRUCTURES': { 1: sofa, 2: { ...term, begin: 7, end: 10 } },
    });
    assert.deepEqual([labels, problems], [['flu|Term|'], []]);
  });

  it('reads the legacy form', async () => {
    const entity = { sofa: 1, begin: 8, end: 11, value: 'ILL', identifier: 'http://x.org/1' };
    const { labels, problems } = await read('json-cas', {
      _views: { _InitialView: { Token: [{ sofa: 1, end: 4 }], NamedEntity: [entity] } },
      _referenced_fss: { 1: { _type: 'Sofa', sofaString: sofa.sofaString } },
    });
    assert.deepEqual([labels, problems], [['flu|ILL|http://x.org/1'], []]);
  });
});

describe('MedCATtrainer', () => {
  const text = '😀 gout, flu, cold, pain';
  const on = (value, fields) => {
    const start = text.indexOf(value) - 1;
    return { user: 'kim', value, start, end: start + value.length, validated: true, ...fields };
  };
  const exported = (document) => ({ projects: [{ name: 'P', cuis: '', documents: [document] }] });

  it('takes as gold what is validated, and neither deleted nor killed', async () => {
    const annotations = [
      on('gout', { cui: 'C1', deleted: true }),
      on('gout', { cui: 90560007, meta_anns: { Status: { name: 'Status', value: 'Negated' } } }),
      on('flu', { cui: 'C3', killed: true }),
      on('cold', { cui: 'C4', deleted: true }),
      on('pain', { cui: 'C5', validated: false, acc: 0.25 }),
    ];
    const document = { id: 3, name: 'note', text, annotations };
    const { id, labels, mentions, problems } = await read('medcattrainer', exported(document));
    assert.equal(id, 'note');
    assert.deepEqual(labels, ['gout||90560007', 'flu||', 'cold||', 'pain||C5']);
    assert.deepEqual(
      mentions.map(({ status }) => status),
      ['REVIEWED', 'REJECTED', 'REJECTED', 'SELECTED'],
    );
    assert.deepEqual(mentions[0].attributes, { Status: 'Negated' });
    assert.deepEqual(mentions[3].provenance, { matcher: 'MedCAT', confidence: 0.25 });
    assert.deepEqual(problems, []);
  });

  it('says so when the download is without texts', async () => {
    const { problems } = await read('medcattrainer', exported({ id: 3, annotations: [] }));
    assert.match(problems[0], /^error: .*with its texts/);
  });
});

describe('BigBio', () => {
  const passages = [
    { type: 'title', text: ['😀 Gout'], offsets: [[0, 6]] },
    { type: 'abstract', text: ['Skin and lung cancer'], offsets: [[8, 28]] },
  ];
  const entity = (text, offsets, ...ids) => ({
    type: 'Disease',
    text,
    offsets,
    normalized: ids.map(([db_name, db_id]) => ({ db_name, db_id })),
  });

  it('puts passages at their offsets, and prefixes bare ids with their database', async () => {
    const entities = [
      entity(['Gout'], [[2, 6]], ['OMIM', '138900'], ['MESH', 'MESH:D006073']),
      entity(
        ['Skin', 'cancer'],
        [
          [8, 12],
          [22, 28],
        ],
        ['MESH', '-1'],
      ),
      entity(['lung cancer'], [[17, 28]]),
    ];
    const row = { id: '0', document_id: '77', passages, entities };
    const { id, text, labels, problems } = await read('bigbio', row);
    assert.deepEqual([id, text, problems], ['77', '😀 Gout \nSkin and lung cancer', []]);
    assert.deepEqual(labels, [
      'Gout|Disease|OMIM:138900|MESH:D006073',
      'Skin cancer|Disease|-1',
      'lung cancer|Disease|',
    ]);
  });

  for (const start of [3, 1e12]) {
    it(`skips a row whose second passage starts at ${start}`, async () => {
      const moved = [passages[0], { ...passages[1], offsets: [[start, start + 20]] }];
      const { documents, problems } = await read('bigbio', { passages: moved, entities: [] });
      assert.deepEqual(documents, []);
      assert.deepEqual(problems, [
        `error: a passage starts at ${start}, but the text before it ends at 6`,
      ]);
    });
  }
});

describe('PubAnnotation', () => {
  const text = '😀 left and right upper lung';
  const at = (id, begin, end, obj) => ({ id, span: { begin, end }, obj });
  const chain = (subj, obj) => ({ subj, pred: '_lexicallyChainedTo', obj });

  it('joins chained fragments, and reads a list of spans', async () => {
    const { labels, metadata, problems } = await read('pubannotation', {
      text,
      denotations: [
        at('T1', 2, 6, '_FRAGMENT'),
        at('T2', 17, 22, '_FRAGMENT'),
        at('T3', 23, 27, 'UBERON:0008953'),
        {
          id: 'T4',
          span: [
            { begin: 11, end: 16 },
            { begin: 23, end: 27 },
          ],
          obj: 'Organ',
        },
        at('T5', 7, 10, '_FRAGMENT'),
      ],
      relations: [chain('T3', 'T2'), chain('T2', 'T1')],
    });
    assert.deepEqual(labels, ['left upper lung||UBERON:0008953', 'right lung|Organ|']);
    assert.equal(metadata, undefined);
    assert.deepEqual(problems, ['error: the fragment T5 is chained to no mention']);
  });

  it('finds links in attributes and under a base address, in every track', async () => {
    const { id, labels, mentions } = await read('pubannotation', {
      sourcedb: 'PMC',
      sourceid: '5',
      divid: 0,
      text,
      tracks: [
        {
          denotations: [at('T1', 23, 27, 'Organ')],
          attributes: [
            { subj: 'T1', pred: 'side', obj: 'right' },
            { subj: 'T1', pred: 'fma_id', obj: 7195 },
          ],
          modifications: [{ pred: 'Negation', obj: 'T1' }],
        },
        {
          denotations: [at('T1', 2, 6, 'PATO_0000366')],
          namespaces: [{ prefix: '_base', uri: 'http://x.org/' }],
        },
      ],
    });
    assert.equal(id, '5-0');
    assert.deepEqual(labels, ['lung|Organ|7195', 'left||http://x.org/PATO_0000366']);
    assert.deepEqual(mentions[0].attributes, { Negation: 'true', side: 'right' });
  });
});

describe('Knowtator', () => {
  const xml = `<annotations textSource="a.txt">
    <annotation><mention id="m1"/><annotator>Kim</annotator>
      <span start="3" end="8"/><span start="19" end="24"/><spannedText>inner ... cells</spannedText></annotation>
    <annotation><mention id="m2"/><span start="13" end="24"/><spannedText>outer cells</spannedText></annotation>
    <annotation><mention id="m3"/><span start="9" end="12"/></annotation>
    <classMention id="m1"><mentionClass id="CL:0000589">inner cell</mentionClass></classMention>
    <classMention id="m2"><mentionClass id="Cell">Cell</mentionClass><hasSlotMention id="s1"/></classMention>
    <stringSlotMention id="s1"><mentionSlot id="CUI"/><stringSlotMentionValue value="C0018499"/></stringSlotMention>
  </annotations>`;
  const labels = ['inner cells||CL:0000589', 'outer cells|Cell|C0018499'];

  it('reads a folder as one document for each text, with gapped mentions', async () => {
    const folder = makeFolder({ 'a.txt': '😀 inner and outer cells', 'a.txt.knowtator.xml': xml });
    for (const named of [folder, path.join(folder, 'a.txt')]) {
      const context = { ...listener(), acceptPlainText: true };
      const documents = await collect(readCorpus([named], context));
      assert.deepEqual(documents.map(labelsOf), [labels]);
      assert.equal(documents[0].id, 'a');
      assert.deepEqual(
        context.problems.map(({ line, message }) => [line, message]),
        [[5, 'this annotation has no class']],
      );
    }
  });

  it('keeps the quotes if the text is elsewhere, in version 2 too', async () => {
    const { id, text, labels } = await read(
      'knowtator',
      `<knowtator-project><document id="b" text-file="b.txt"><annotation annotator="Kim">
        <class id="CL:0000540"/><span start="0" end="6">neuron</span></annotation></document></knowtator-project>`,
    );
    assert.deepEqual([id, text, labels], ['b', undefined, ['neuron||CL:0000540']]);
  });
});

describe("Label Studio's CSV", () => {
  const text = ' Ada\nand "Bo"';
  const span = (start, end) => ({ start, end, text: text.slice(start, end), labels: ['PER'] });
  const cell = (value) =>
    `"${(typeof value === 'object' ? JSON.stringify(value) : String(value)).replaceAll('"', '""')}"`;
  const table = (rows, separator = ',') =>
    rows.map((row) => `${row.map(cell).join(separator)}\r\n`).join('');
  const rows = [
    ['annotation_id', 'annotator', 'id', 'label', 'lead_time', 'text', 'topic', 'wikidata'],
    [1, 'kim@x.org', 7, [span(1, 4), span(10, 12)], 2.5, text, 'news', ['Q1', 'Q2']],
    [2, 'kim@x.org', 8, [span(1, 4)], 2.5, text, 'sport', 'Q3'],
  ];
  const labels = ['Ada|PER|Q1', 'Bo|PER|Q2', 'Ada|PER|Q3'];

  for (const separator of [',', '\t', ';']) {
    it(`tells links from data, between ${JSON.stringify(separator)}`, async () => {
      const found = await read('label-studio', table([['Export'], ...rows], separator));
      assert.deepEqual([found.id, found.text, found.labels], ['7', text, labels]);
      assert.equal(found.documents[1].metadata['label-studio'].data.topic, 'sport');
      assert.deepEqual(found.problems, []);
    });
  }

  it('is known by its spans alone, and reports a cell that was cut off', async () => {
    const cut = [9, JSON.stringify([span(1, 4)]).slice(0, 20), text];
    const content = table([...rows.map((row) => [row[2], row[3], row[5]]), cut]);
    const { labels, problems } = await read('label-studio', content);
    assert.deepEqual(labels, ['Ada|PER|', 'Bo|PER|', 'Ada|PER|']);
    assert.deepEqual(problems, ['error: the spans under "label" are not valid JSON']);
  });
});
