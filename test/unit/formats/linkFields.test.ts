// Links that people have put into the exports of tools which have no place for them.
import assert from 'node:assert/strict';
import { doccano } from '../../../src/formats/doccano';
import { labelStudio } from '../../../src/formats/labelStudio';
import { formatLink } from '../../../src/formats/links';
import { prodigy } from '../../../src/formats/prodigy';
import { detectFormat } from '../../../src/formats/registry';
import { readAs } from '../../support/core';
import { readFiles } from '../../support/corpus';
import { jsonLines, reported } from '../../support/summaries';

const text = 'Rome';

const RECORDS = new Map([
  [doccano, (span) => ({ text, entities: [{ id: 7, start_offset: 0, end_offset: 4, ...span }] })],
  [prodigy, (span) => ({ text, answer: 'accept', spans: [{ start: 0, end: 4, ...span }] })],
  [
    labelStudio,
    ({ label, ...span }) => {
      const value = { start: 0, end: 4, labels: [label], ...span };
      return { data: { text }, annotations: [{ result: [{ value }] }] };
    },
  ],
]);

const CASES = [
  [{ kb_id: 'Q220' }, 'LOC', 'Q220', /^$/],
  [{ conceptId: 42, url: null }, 'LOC', '42', /^$/],
  [{ entity_id: ['Q220', 'Q18'] }, 'LOC', 'Q220|Q18', /^$/],
  [{ meta: { wikipedia: 'Ancient Rome' } }, 'LOC', 'Ancient Rome', /^$/],
  [{ link: 'NIL' }, 'LOC', '-1', /^$/],
  [{ geo: 'GEO:31' }, 'LOC', 'GEO:31', /"geo" holds ids/],
  [{ link: 'Rome', kb_id: 'Q220' }, 'LOC', 'Q220', /both "kb_id" and "link"/],
  [{ label: 'Q220' }, undefined, 'Q220', /labels that are ids/],
  [{ label: 'LOC:city' }, 'LOC:city', '', /^$/],
  [{ source: 'https://example.org/model/1', kb_id: '' }, 'LOC', '', /^$/],
];

const BOTH_SIDES = [
  { pred_id: 'Q18', gold_id: 'Q220' },
  { kb_id: 'Q220', predictedKbId: 'Q18' },
  { kb_id: 'Q18', gold_qid: 'Q220' },
  { pred: { id: 'Q18' }, gold: { id: 'Q220' } },
];

for (const [format, recordOf] of RECORDS) {
  describe(`a span of ${format.title}`, () => {
    for (const [fields, className, link, notice] of CASES) {
      it(`with ${JSON.stringify(fields)} has ${link || 'no link'}`, async () => {
        const content = jsonLines(recordOf({ label: 'LOC', ...fields }));
        assert.equal(detectFormat(content), format);
        const { documents, problems } = await readAs(format, content);
        const [mention] = documents[0].mentions;
        assert.deepEqual([mention.className, formatLink(mention.link)], [className, link]);
        assert.equal(mention.status, link ? 'REVIEWED' : 'TO_DISAMBIGUATE');
        assert.match(reported(problems), notice);
      });
    }

    for (const fields of BOTH_SIDES) {
      it(`with ${JSON.stringify(fields)} has the link of the side that is read`, async () => {
        const linkAs = async (side) => {
          const run = jsonLines(recordOf({ label: 'LOC', ...fields }));
          const { documents } = await readFiles({ run }, { side });
          return formatLink(documents[0].mentions[0].link);
        };
        assert.deepEqual([await linkAs('gold'), await linkAs('system')], ['Q220', 'Q18']);
        await assert.rejects(linkAs(undefined), /could each hold the link/);
      });
    }
  });
}
