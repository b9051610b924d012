import assert from 'node:assert/strict';
import { zipOf } from '../../../support/archives';
import { inBranches, loadRelease } from '../../../support/releases';

const [SPECIFIED, SYNONYM, DEFINITION] = [
  '900000000000003001',
  '900000000000013009',
  '900000000000550004',
];
const [US, GB] = ['900000000000509007', '900000000000508004'];
const [LUNG, AILMENT, DUST, MIST, CHEST, SITE] = [1, 2, 3, 4, 5, 6].map((n) => `99000${n}004`);

/** Each row is its id, whether it is active, and its own cells. */
function file(headings, rows, date = '20310131') {
  const lines = rows.map(([id, active, ...rest]) => [
    id,
    date,
    active,
    '900000000000207008',
    ...rest,
  ]);
  return [['id\teffectiveTime\tactive\tmoduleId', ...headings.split(' ')], ...lines]
    .map((cells) => `${cells.join('\t')}\r\n`)
    .join('');
}
const descriptions = (rows, date, language = 'en') =>
  file(
    'conceptId languageCode typeId term caseSignificanceId',
    rows.map(([id, active, concept, type, term]) => [
      id,
      active,
      concept,
      language,
      type,
      term,
      '900000000000448009',
    ]),
    date,
  );
const refset = (heading, rows) =>
  file(
    `refsetId referencedComponentId ${heading}`,
    rows.map((row, index) => [`8000000${index}-0000-5000-8000-000000000000`, ...row]),
  );

const DESCRIPTIONS = descriptions([
  ['9901011', 1, LUNG, SYNONYM, 'Gray lung'],
  ['9902011', 1, AILMENT, SPECIFIED, 'Lung ailment (disorder)'],
  ['9903011', 1, LUNG, SPECIFIED, 'Glass "cut" lung (disorder)'],
  ['9904011', 1, LUNG, SYNONYM, 'Grey lung'],
  ['9905011', 0, LUNG, SYNONYM, 'Miner cough'],
  ['9906011', 1, DUST, SPECIFIED, 'Dust chest (disorder)'],
  ['9907011', 1, CHEST, SPECIFIED, 'Chest (body structure)'],
  ['9908011', 1, SITE, SPECIFIED, 'Finding site (attribute)'],
]);
const edge = (id, active, target, type) => [
  id,
  active,
  LUNG,
  target,
  0,
  type,
  '900000000000011006',
  '900000000000451002',
];
const MAIN = 'r/Snapshot/Terminology/sct2_Description_Snapshot-en_INT_20310131.txt';
const RELEASE = {
  [MAIN]: DESCRIPTIONS,
  'r/Full/Terminology/sct2_Description_Full-en_INT_20310131.txt': descriptions([
    ['9909011', 1, LUNG, SYNONYM, 'Unread'],
  ]),
  'r/Snapshot/Terminology/sct2_Concept_Snapshot_INT_20310131.txt': file(
    'definitionStatusId',
    [LUNG, AILMENT, DUST, MIST, CHEST, SITE].map((id) => [
      id,
      Number(id !== DUST && id !== MIST),
      '900000000000074008',
    ]),
  ),
  'r/Snapshot/Terminology/sct2_Relationship_Snapshot_INT_20310131.txt': file(
    'sourceId destinationId relationshipGroup typeId characteristicTypeId modifierId',
    [
      edge('9901021', 1, AILMENT, '116680003'),
      edge('9902021', 0, DUST, '116680003'),
      edge('9903021', 1, CHEST, SITE),
    ],
  ),
  'r/Snapshot/Terminology/sct2_TextDefinition_Snapshot-en_INT_20310131.txt': descriptions([
    ['9910011', 0, LUNG, DEFINITION, 'An old view.'],
    ['9911011', 1, LUNG, DEFINITION, 'A hard lung.'],
  ]),
  'r/Snapshot/Refset/Language/der2_cRefset_LanguageSnapshot-en_INT_20310131.txt': refset(
    'acceptabilityId',
    [
      [1, GB, '9904011', '900000000000548007'],
      [0, US, '9904011', '900000000000548007'],
      [1, US, '9903011', '900000000000548007'],
      [1, US, '9901011', '900000000000548007'],
    ],
  ),
  'r/Snapshot/Refset/Content/der2_cRefset_AssociationSnapshot_INT_20310131.txt': refset(
    'targetComponentId',
    [
      [1, '900000000000527005', DUST, LUNG],
      [0, '900000000000526001', DUST, AILMENT],
      [1, '900000000000523009', MIST, LUNG],
    ],
  ),
};

describe('SNOMED CT', () => {
  it('reads descriptions alone: the active ones, without their semantic tags', async () => {
    const { terms, get, messages } = await loadRelease({ kb: DESCRIPTIONS }, 'kb');
    assert.deepEqual(terms.slice(0, 2), [
      `${LUNG}: Glass "cut" lung / Gray lung / Grey lung`,
      `${AILMENT}: Lung ailment`,
    ]);
    assert.deepEqual([get(`SCTID:${CHEST}`).className, messages], ['body structure', []]);
  });

  it('reads a release', async () => {
    const { terms, get, knowledgeBase, messages } = await loadRelease(RELEASE, 'r');
    assert.deepEqual(terms, [
      `${LUNG}: Gray lung / Glass "cut" lung / Grey lung`,
      `${AILMENT}: Lung ailment`,
      `${CHEST}: Chest`,
      `${SITE}: Finding site`,
    ]);
    const { parents, relations, definition } = get(LUNG);
    assert.deepEqual([parents, definition, messages], [[AILMENT], 'A hard lung.', []]);
    assert.deepEqual(relations, [{ predicate: SITE, target: CHEST }]);
    assert.equal(knowledgeBase.graph.labelOf(SITE), 'Finding site');
    assert.deepEqual(
      [DUST, MIST].map((id) => knowledgeBase.find(id).id),
      [LUNG, MIST],
    );
  });

  it('is the same as a zip, by its descriptions, and file by file', async () => {
    const { concepts } = await loadRelease(RELEASE, 'r');
    const snapshot = Object.keys(RELEASE).filter((name) => name.includes('Snapshot'));
    for (const [files, ...sources] of [
      [{ 'r.zip': await zipOf(RELEASE) }, 'r.zip'],
      [RELEASE, MAIN],
      [RELEASE, 'r/Snapshot/Terminology'],
      [RELEASE, ...snapshot.toReversed()],
    ]) {
      const found = await loadRelease(files, ...sources);
      assert.deepEqual([found.concepts, found.messages], [concepts, []], sources.join());
    }
  });

  it('names concepts in the chosen dialect, and filters by semantic tag', async () => {
    const source = { path: 'r', languages: ['en-GB'], types: ['disorder'] };
    const { terms, get, messages } = await loadRelease(RELEASE, source);
    assert.deepEqual([get(LUNG).name, terms.length, messages], ['Grey lung', 2, []]);
  });

  it('takes the latest version of each row of a full release', async () => {
    const kb =
      descriptions([
        ['9901011', 0, LUNG, SYNONYM, 'Miner cough'],
        ['9902011', 1, LUNG, SYNONYM, 'Glass lung'],
      ]) +
      descriptions(
        [
          ['9901011', 1, LUNG, SYNONYM, 'Miner cough'],
          ['9902011', 1, LUNG, SYNONYM, 'Glas lung'],
        ],
        '20020131',
      );
    assert.deepEqual((await loadRelease({ kb }, 'kb')).terms, [`${LUNG}: Glass lung`]);
  });

  it('joins an extension with the edition that it extends', async () => {
    const extension = {
      'r/se/sct2_Description_Snapshot-sv_SE1000052_20310531.txt': descriptions(
        [['9920011', 1, LUNG, SYNONYM, 'glaslunga']],
        '20310531',
        'sv',
      ),
      'r/se/sct2_Description_Snapshot-en_SE1000052_20310531.txt': descriptions(
        [['9904011', 0, LUNG, SYNONYM, 'Grey lung']],
        '20310531',
      ),
    };
    const { terms } = await loadRelease(
      { ...RELEASE, ...extension },
      { path: 'r', languages: ['sv', 'en'] },
    );
    assert.equal(
      terms.find((line) => line.startsWith(LUNG)),
      `${LUNG}: glaslunga / Glass "cut" lung / Gray lung`,
    );
  });

  it('has branches by is-a alone', async () => {
    assert.deepEqual(
      await inBranches(
        RELEASE,
        'r',
        'Grey lung, chest',
        { only: [AILMENT] },
        { only: [CHEST] },
        { except: [AILMENT] },
      ),
      [`Grey lung=${LUNG}`, `chest=${CHEST}`, `chest=${CHEST}`],
    );
  });
});
