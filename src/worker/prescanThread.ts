import { Worker } from 'node:worker_threads';
import type { PrescanIndexes } from '../link/prescan';
import type { LinkedText } from '../link/regions';
import { deathOf, onEnd } from './workerDeath';

/** Nearly all that the thread makes is garbage at once, so more room would only cost memory. */
const YOUNG_MEGABYTES = 12;

export interface PrescanThreadOptions {
  workerFile: string;
  indexes: PrescanIndexes;
  /** Hears, in a sentence, that the thread has died. */
  notice: (message: string) => void;
}

/** Finds the leads of texts beside the thread that links them. It only saves time, so it may die. */
export class PrescanThread {
  private worker?: Worker;
  /** Answers come in the order of the questions. */
  private readonly waiting: ((numbers?: Int32Array) => void)[] = [];

  constructor({ workerFile, indexes: { automaton, labelStems }, notice }: PrescanThreadOptions) {
    this.worker = new Worker(workerFile, {
      workerData: { automaton, labelStems },
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    this.worker.on('message', (numbers: Int32Array) => this.waiting.shift()?.(numbers));
    onEnd(this.worker, (cause) => {
      if (this.worker) {
        notice(`the second thread ${deathOf(cause).message}; linking goes on without it`);
        this.end();
      }
    });
  }

  /** The numbers for `readLeads`, text after text. There are none once the thread has ended. */
  find(texts: readonly LinkedText[]): Promise<Int32Array | undefined> {
    if (!this.worker) {
      return Promise.resolve(undefined);
    }
    this.worker.postMessage(
      texts.map(({ text, sections, markup }) => ({ text, sections, markup })),
    );
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  end(): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.waiting.splice(0).forEach((answer) => answer());
  }
}
