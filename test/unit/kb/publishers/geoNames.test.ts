import assert from 'node:assert/strict';
import { interpretWords } from '../../../../src/link/candidates';
import { zipOf } from '../../../support/archives';
import { lines, inBranches, loadRelease, place } from '../../../support/releases';

const PLACES = lines(
  place(991, 'Orvåne', {
    ascii: 'Orvane',
    others: 'Port "Old" Orvane,Urvana,Орване',
    population: 15200,
  }),
  place(992, 'Best', { population: 300 }),
  place(993, 'Kestrin', { feature: 'H\tLK' }),
);
const name = (language, text, flags = '\t\t\t') => `1\t991\t${language}\t${text}\t${flags}\t\t`;
const NAMES = lines(
  name('de', 'Orwanen', '1\t\t\t'),
  name('ru', 'Орване'),
  name('post', 'N-99'),
  name('link', 'https://example.org/Orvane'),
  name('wkdt', 'Q991'),
  '2\t999\ten\tElsewhere\t\t\t\t\t\t',
);

describe('GeoNames', () => {
  it('reads names and population, and describes each place', async () => {
    const files = { 'NO.txt': PLACES, 'admin1CodesASCII.txt': 'NO.04\tTelmark\tTelmark\t990\n' };
    const { terms, get, messages } = await loadRelease(files, 'NO.txt');
    assert.deepEqual(
      [terms[0], messages],
      ['991: Orvåne / Orvane / Port "Old" Orvane / Urvana / Орване', []],
    );
    const { prior, definition } = get('https://sws.geonames.org/991/');
    assert.equal(prior, 15200);
    assert.equal(
      definition,
      'Telmark, Norway; population 15,200; populated place (PPL); at 61.1, -7.2',
    );
    const alone = await loadRelease({ kb: PLACES }, 'kb');
    assert.equal(alone.get('993').definition, 'Region 04, Norway; water (LK); at 61.1, -7.2');
  });

  it('takes names by language from the alternate names beside it', async () => {
    const places = await zipOf({ 'NO.txt': PLACES, 'readme.txt': 'About' });
    for (const files of [
      { 'alternateNamesV2.txt': NAMES },
      {
        'alternateNamesV2.zip': await zipOf({
          'iso-languagecodes.txt': 'x',
          'alternateNamesV2.txt': NAMES,
        }),
      },
      { 'alternatenames/NO.zip': await zipOf({ 'NO.txt': NAMES, 'readme.txt': 'About' }) },
    ]) {
      const source = { path: 'NO.zip', languages: ['de'] };
      const { terms, get, messages } = await loadRelease({ 'NO.zip': places, ...files }, source);
      assert.deepEqual(terms, ['991: Orvåne / Orvane / Orwanen', '992: Best', '993: Kestrin']);
      assert.deepEqual([get('991').crossReferences, messages], [['wikidata:Q991'], []]);
    }
  });

  it('filters by feature and population', async () => {
    const idsOf = async (filter) =>
      (await loadRelease({ kb: PLACES }, { path: 'kb', ...filter })).terms.map(
        (term) => term.split(':')[0],
      );
    assert.deepEqual(await idsOf({ types: ['P'] }), ['991', '992']);
    assert.deepEqual(await idsOf({ types: ['LK'] }), ['993']);
    assert.deepEqual(await idsOf({ minPrior: 1000 }), ['991']);
  });

  it('does not take an everyday word for the town', async () => {
    const { knowledgeBase } = await loadRelease({ kb: PLACES }, 'kb');
    const found = ['best', 'Best', 'KESTRIN'].map(
      (words) => interpretWords(knowledgeBase, words)?.link.ids,
    );
    assert.deepEqual(found, [undefined, ['992'], ['993']]);
  });

  it('has branches by country and region, whether or not these have a row', async () => {
    const towns = lines(
      place(991, 'Orvane'),
      place(992, 'Telmar', { area: 'NO\t\t05' }),
      place(993, 'Kestrin', { area: 'SE\t\t04' }),
    );
    const areas = lines(
      place(994, 'Telmark', { feature: 'A\tADM1' }),
      place(995, 'Norland', { feature: 'A\tPCLI', area: 'NO\t\t00' }),
    );
    const text = 'Orvane, Telmar, Kestrin';
    for (const [kb, country, region] of [
      [towns, 'NO', 'NO.04'],
      [towns + areas, 'NO', 'NO.04'],
      [towns + areas, '995', '994'],
    ]) {
      assert.deepEqual(
        await inBranches({ kb }, 'kb', text, { only: [country] }, { except: [region] }),
        ['Orvane=991 Telmar=992', 'Telmar=992 Kestrin=993'],
      );
    }
  });
});
