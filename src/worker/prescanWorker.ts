// The entry point of the thread that prescans texts while the main thread links them.
import { parentPort, workerData } from 'node:worker_threads';
import { prescanner, type PrescanIndexes } from '../link/prescan';
import type { LinkedText } from '../link/regions';
import { NumberListWriter } from '../text/numberLists';
import { connect, type Port } from './rpc';

export type Prescanner = typeof functions;

const writePrescan = prescanner(workerData as PrescanIndexes);

const functions = {
  /** Returns the numbers for `readPrescan`, text after text. */
  prescan(texts: LinkedText[]): Int32Array {
    const out = new NumberListWriter();
    texts.forEach((text) => writePrescan(text, out));
    return out.finish();
  },
};

connect(parentPort as Port, functions);
