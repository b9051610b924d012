import assert from 'node:assert/strict';
import path from 'node:path';
import { clusterReportOfFiles } from '../../../src/project/clusters';
import { listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

describe('clusters in files', () => {
  it('are records, not mentions, if the format is said to be a table', async () => {
    const file = path.join(makeFolder({ t: 'record_id,cluster_id\nr1,a\nr2,a\n' }), 't');
    const request = { reference: file, prediction: file, format: 'table' };
    const report = await clusterReportOfFiles(request, listener());
    assert.equal(report.counts.shared, 2);
  });
});
