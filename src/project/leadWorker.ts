// The thread behind `LeadThread`.
import { parentPort, workerData } from 'node:worker_threads';
import { leadFinder, type LeadIndexes } from '../link/leads';
import type { LinkedText } from '../link/regions';
import { NumberListWriter } from '../text/numberLists';

const writeLeads = leadFinder(workerData as LeadIndexes);

parentPort?.on('message', (texts: LinkedText[]) => {
  const out = new NumberListWriter();
  texts.forEach((text) => writeLeads(text, out));
  parentPort?.postMessage(out.finish());
});
