import assert from 'node:assert/strict';
import { STEMMED_LANGUAGES } from '../../../src/text/languages';
import { vocabularyKey } from '../../../src/workspace/vocabulary/vocabularyCache';
import { referent } from '../../support/cli';
import { vocabularyOf, vocabularyOfLabels } from '../../support/core';
import { linked, linkedWith } from '../../support/suggestions';
import { makeFolder } from '../../support/workspace';

describe('English word forms', () => {
  const pairs =
    'embryo embryonic, neuron neuronal, cortex cortical, pharynx pharyngeal, artery arterial, ' +
    'ventricle ventricular, epilepsy epileptic, hypertension hypertensive, septum septa, ' +
    'vertebra vertebrae, bronchus bronchi, mouse mice, tooth teeth';
  it('finds adjectives and irregular plurals', async () => {
    const [labels, forms] = [0, 1].map((at) =>
      pairs.split(', ').map((pair) => pair.split(' ')[at]),
    );
    assert.deepEqual(
      await linked(labels, forms.join('; ')),
      forms.map((form, at) => `${form}=C${at + 1}`),
    );
  });

  it('takes no everyday adjective, and no noun for another', async () => {
    assert.deepEqual(await linked(['nation', 'thymus', 'retinal'], 'national thymine retina'), []);
  });

  it('takes no name for a form of another', async () => {
    assert.deepEqual(await linked(['Marion', 'Epilepsy'], 'Maria is epileptic.'), ['epileptic=C2']);
  });

  it('learns an adjective of another root from the synonyms', async () => {
    const synonyms = ['valve', 'wall', 'septum', 'vein'].map((x) => `cardiac ${x}|heart ${x}`);
    assert.deepEqual(await linked(['heart', ...synonyms], 'cardiac output'), ['cardiac=C1']);
    assert.deepEqual(await linked(['heart'], 'cardiac output'), []);
  });

  it('takes no adjective that the labels use without its noun', async () => {
    const others = Array.from({ length: 12 }, (_, at) => `dorsal fin${at}`);
    assert.deepEqual(await linked(['dorsum', ...others], 'a dorsal view'), []);
    const described = others.map((label, at) => `${label}|fin${at} of dorsum`);
    assert.deepEqual(await linked(['dorsum', ...described], 'a dorsal view'), ['dorsal=C1']);
  });

  it('keeps the head of a label', async () => {
    const labels = ['barrier cell', 'ON bipolar cell'];
    assert.deepEqual(await linked(labels, 'a cell barrier; bipolar cells'), []);
  });

  it('prefers a plural to a collection, and leaves out a needless article', async () => {
    const labels = ['lung', 'pair of lungs|lungs', 'brain|the brain', 'The Hague|Hague'];
    assert.deepEqual(await linked(labels, 'lungs, the brain, The Hague'), [
      'lungs=C1',
      'brain=C3',
      'The Hague=C4',
    ]);
  });
});

describe('broken words', () => {
  for (const broken of [
    'Bundes-\ntag',
    'Bundes-\r\n  tag',
    'Bundes\u00ad\ntag',
    'Bundes ¬ tag',
    'Bun-\ndes-\ntag',
  ]) {
    it(`joins ${JSON.stringify(broken)}`, async () => {
      assert.deepEqual(await linked(['Deutscher Bundestag'], `Ein Deutscher ${broken} tagt.`), [
        `Deutscher ${broken}=C1`,
      ]);
    });
  }

  it('joins an inflected word', async () => {
    const found = await linked(['Deutscher Bundestag'], 'des Deutschen Bundes-\ntages', {
      language: 'de',
    });
    assert.deepEqual(found, ['Deutschen Bundes-\ntages=C1']);
  });

  it('joins a prefix, but not across a paragraph or any hyphen', async () => {
    const labels = ['preauricular pit', 'auricular pit', 'Bundestag'];
    assert.deepEqual(await linked(labels, 'pre-auricular pits'), ['pre-auricular pits=C1']);
    assert.deepEqual(await linked(labels, 'Bundes-\n\ntag, Bundes-tag'), []);
  });
});

describe('the language of the texts', () => {
  const forms = {
    da: [
      'København > Københavns',
      'Århus > Aarhus',
      'sygdom > sygdommen',
      'blodprøve > blodprøverne',
    ],
    de: [
      'München > Muenchen',
      'Zuerich > Zürich',
      'Köln > Koelns',
      'Europa > Europas',
      'Rotes Kreuz > Roten Kreuzes',
      'Krankenhaus > Krankenhäusern',
    ],
    es: ['infección renal > infecciones renales', 'pulmón > pulmones'],
    fi: ['Suomi > Suomen', 'Tampere > Tampereella', 'sairaala > sairaalassa'],
    fr: [
      'maladie rénale > maladies rénales',
      'cheval > chevaux',
      'cancer du sein > cancers des seins',
    ],
    hu: ['Budapest > Budapesten', 'Magyarország > Magyarországról', 'kórház > kórházakban'],
    it: ['malattia renale > malattie renali', 'polmone > polmoni'],
    nl: ['ziekte > ziekten', 'Rode Kruis > Rood Kruis', 'Amerika > Amerikas'],
    no: ['Norge > Norges', 'sykehus > sykehuset', 'Tromsø > Tromsoe'],
    pt: ['infecção renal > infecções renais', 'pulmão > pulmões'],
    ro: ['spital > spitalului', 'Parlament > Parlamentul'],
    ru: [
      'Москва > Москве',
      'Казахстан > Казахстане',
      'Российская Федерация > Российской Федерации',
      'Нижний Новгород > Нижнем Новгороде',
    ],
    sv: ['Sverige > Sveriges', 'sjukdom > sjukdomarna'],
    tr: ['hastane > hastanelerde', 'kitap > kitaplar'],
  };

  it('has a case for each language', () => {
    assert.deepEqual([...Object.keys(forms), 'en'].sort(), STEMMED_LANGUAGES);
  });

  for (const [language, pairs] of Object.entries(forms)) {
    it(`finds inflected forms in "${language}"`, async () => {
      const [labels, written] = [0, 1].map((at) => pairs.map((pair) => pair.split(' > ')[at]));
      assert.deepEqual(
        await linked(labels, written.join('; '), { language }),
        written.map((form, at) => `${form}=C${at + 1}`),
      );
    });
  }

  it('takes no word in lower case for a name', async () => {
    const german = await linked(['Essen'], 'Wir essen in Essen, und er isst.', {
      language: 'de-AT',
    });
    assert.deepEqual(german, ['Essen=C1']);
    const places = ['Tours', 'Saint Malo'];
    assert.deepEqual(await linked(places, 'Les tours de Tours.', { language: 'fr' }), ['Tours=C1']);
    const terms = ['Fièvre', 'Maladie rénale'];
    assert.deepEqual(await linked(terms, 'Il a une fièvre.', { language: 'fr' }), ['fièvre=C1']);
    const table = 'id\tname\tclass\nN\tNice\tPlace\n';
    assert.deepEqual(await linkedWith(table, 'A nice day in Nice.'), ['Nice=N']);
    const organs = 'id\tname\tclass\nL\tLiver\tOrgan\n';
    assert.deepEqual(await linkedWith(organs, 'The liver.'), ['liver=L']);
  });

  it('finds a name in a text without capitals', async () => {
    assert.deepEqual(await linked(['Berlin'], 'bin in berlin', { language: 'de' }), ['berlin=C1']);
  });

  it("holds back the language's common words, and not those of English", async () => {
    assert.deepEqual(await linked(['Die', 'Are'], 'Die Stadt Are, die', { language: 'de' }), [
      'Die=?',
      'Are=C2',
    ]);
    assert.deepEqual(await linked(['maïs'], 'mais le maïs', { language: 'fr' }), ['maïs=C1']);
  });

  it('finds an inflected part of a name', async () => {
    const found = await linked(['Angela Merkel'], 'Angela Merkel kam. Kanzlerin Merkels Rede', {
      language: 'de',
    });
    assert.deepEqual(found, ['Angela Merkel=C1', 'Merkels=C1']);
  });

  it('names a concept in that language', async () => {
    const turtle =
      '@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n<http://x.test/1> skos:prefLabel "dog"@en, "Hund"@de .';
    const nameIn = async (language) =>
      (await vocabularyOf(turtle, { language })).knowledgeBase.conceptAt(0).name;
    assert.deepEqual(
      [await nameIn('de'), await nameIn('fr'), await nameIn(undefined)],
      ['Hund', 'dog', 'dog'],
    );
  });

  it('says so if it knows no word forms', async () => {
    const { problems } = await vocabularyOfLabels(['Warszawa'], { language: 'pl' });
    assert.match(problems[0].message, /not found in the language "pl"/);
  });

  it("is a part of the cache's key", async () => {
    const [german, french] = await Promise.all(
      ['de', 'fr'].map((language) => vocabularyKey({ knowledgeBases: [], language })),
    );
    assert.notDeepEqual(german, french);
  });

  it('comes from referent.json or --language', async () => {
    const cwd = makeFolder({
      'kb.dict': 'M||München\nD||Die\nS||Olaf Scholz\n',
      'referent.json': '{"knowledgeBases": [{"path": "kb.dict"}], "language": "de"}',
    });
    const annotate = (...options) =>
      referent(
        ['annotate', '--text', 'Olaf Scholz, Senator Scholz, in Muenchen. Die Stadt', ...options],
        {
          cwd,
        },
      );
    const linkedIn = ({ stdout }) =>
      JSON.parse(stdout).mentions.flatMap(({ text, ids }) => (ids ? text : []));
    assert.deepEqual(linkedIn(await annotate()), ['Olaf Scholz', 'Scholz', 'Muenchen']);
    assert.deepEqual(linkedIn(await annotate('--language', 'en')), [
      'Olaf Scholz',
      'Scholz',
      'Die',
    ]);
    assert.match((await annotate('--language', 'German')).stderr, /two-letter language code/);
  });
});
