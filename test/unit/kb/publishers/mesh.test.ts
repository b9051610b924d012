import assert from 'node:assert/strict';
import { inBranches, loadRelease } from '../../../support/releases';

const termList = (...terms) =>
  `<TermList>${terms.map((term) => `<Term><TermUI>T1</TermUI><String>${term}</String></Term>`).join('')}</TermList>`;
const referredTo = (id, name) =>
  `<DescriptorReferredTo><DescriptorUI>${id}</DescriptorUI><DescriptorName><String>${name}</String></DescriptorName></DescriptorReferredTo>`;
const descriptor = (id, name, number, rest = '') => `
<DescriptorRecord DescriptorClass="1">
  <DescriptorUI>${id}</DescriptorUI>
  <DescriptorName><String>${name}</String></DescriptorName>
  <TreeNumberList><TreeNumber>${number}</TreeNumber></TreeNumberList>${rest}
</DescriptorRecord>`;

const GLASS_LUNG = `
  <SeeRelatedList><SeeRelatedDescriptor>${referredTo('D990003', 'Velotrin')}</SeeRelatedDescriptor></SeeRelatedList>
  <ConceptList>
    <Concept PreferredConceptYN="Y">
      <ConceptUI>M1</ConceptUI>
      <ScopeNote>A hard lung.
      </ScopeNote>
      <ConceptRelationList><ConceptRelation RelationName="NRW">
        <Concept1UI>M1</Concept1UI><Concept2UI>M2</Concept2UI>
      </ConceptRelation></ConceptRelationList>
      ${termList('Glass Lung', 'Lung, Glass')}
    </Concept>
    <Concept PreferredConceptYN="N"><ConceptUI>M2</ConceptUI>${termList('Cut &amp; Blown Lung')}</Concept>
  </ConceptList>`;
const FILES = {
  'mesh/desc2031.xml': `<?xml version="1.0"?>
<!DOCTYPE DescriptorRecordSet SYSTEM "nlmdescriptorrecordset_20310101.dtd">
<DescriptorRecordSet LanguageCode="eng">${descriptor('D990001', 'Glass Lung', 'C08.381', GLASS_LUNG)}
${descriptor('D990002', 'Lung Ailments', 'C08')}${descriptor('D990003', 'Velotrin', 'D02')}
</DescriptorRecordSet>`,
  'mesh/supp2031.xml': `<SupplementalRecordSet LanguageCode="eng"><SupplementalRecord SCRClass="3">
  <SupplementalRecordUI>C990001</SupplementalRecordUI>
  <SupplementalRecordName><String>Orvane syndrome</String></SupplementalRecordName>
  <HeadingMappedToList><HeadingMappedTo>${referredTo('*D990001', 'Glass Lung')}</HeadingMappedTo></HeadingMappedToList>
</SupplementalRecord></SupplementalRecordSet>`,
};

describe('MeSH', () => {
  it('reads descriptors with their entry terms, notes and tree', async () => {
    const { terms, get, messages } = await loadRelease(FILES, 'mesh/desc2031.xml');
    const { labels, definition, parents } = get('MESH:D990001');
    assert.deepEqual(
      labels.map(({ text, scope }) => `${text} (${scope})`),
      ['Glass Lung (name)', 'Lung, Glass (exact)', 'Cut & Blown Lung (narrow)'],
    );
    assert.deepEqual(
      [terms.length, definition, parents, messages],
      [3, 'A hard lung.', ['D990002'], []],
    );
  });

  it('reads the supplementary records of a folder too, and filters by category', async () => {
    const { concepts, get } = await loadRelease(FILES, { path: 'mesh', types: ['C'] });
    assert.deepEqual(
      concepts.map(({ id }) => id),
      ['D990001', 'D990002', 'C990001', 'MESH:C'],
    );
    assert.deepEqual(get('C990001').parents, ['D990001']);
  });

  it('has branches by category, tree number and descriptor', async () => {
    const found = await inBranches(
      FILES,
      'mesh',
      'Diseases: lung ailments, Orvane syndrome, velotrin.',
      { only: ['MESH:C'] },
      { only: ['C08.381', 'D'] },
      { except: ['D990001'] },
    );
    assert.deepEqual(found, [
      'lung ailments=D990002 Orvane syndrome=C990001',
      'Orvane syndrome=C990001 velotrin=D990003',
      'lung ailments=D990002 velotrin=D990003',
    ]);
    const { get } = await loadRelease(FILES, 'mesh');
    assert.deepEqual([get('MESH:C').name, get('ICD10:C08')], ['Diseases', undefined]);
  });
});
