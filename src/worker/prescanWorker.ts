// The thread behind `LeadThread`.
import { parentPort, workerData } from 'node:worker_threads';
import { prescanner, type PrescanIndexes } from '../link/prescan';
import type { LinkedText } from '../link/regions';
import { NumberListWriter } from '../text/numberLists';

const writePrescan = prescanner(workerData as PrescanIndexes);

parentPort?.on('message', (texts: LinkedText[]) => {
  const out = new NumberListWriter();
  texts.forEach((text) => writePrescan(text, out));
  parentPort?.postMessage(out.finish());
});
