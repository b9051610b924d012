import { channel } from 'node:diagnostics_channel';
import { Cancelled } from '../util/cancelling';
import type { Connection } from './connection';
import { OUT_OF_MEMORY, WorkerDied, type Remote } from './rpc';

/**
 * Starts a worker when it is first needed, and applies the restart rule: a call whose worker dies is
 * made once more, on a new worker. An error that the called function throws is not retried.
 */
export class Supervisor<Functions extends object> {
  private connection?: Connection<Functions>;
  private lastDeath?: WorkerDied;
  private stops = 0;

  constructor(
    /** What messages call the worker, at the start of a sentence. */
    private readonly name: string,
    private readonly start: () => Connection<Functions>,
    /** Gets a sentence for the user at each restart. */
    private readonly warn: (message: string) => void,
  ) {}

  /** The worker's functions, if it is running. */
  get running(): Remote<Functions> | undefined {
    return this.connection?.remote.$closed ? undefined : this.connection?.remote;
  }

  ensureRunning(): Remote<Functions> {
    return this.running ?? (this.connection = this.start()).remote;
  }

  async call<Result>(request: (remote: Remote<Functions>) => Promise<Result>): Promise<Result> {
    const { stops } = this;
    for (let attempt = 1; ; attempt++) {
      try {
        return await request(this.ensureRunning());
      } catch (error) {
        if (!(error instanceof WorkerDied)) {
          throw error;
        }
        if (stops !== this.stops) {
          throw new Cancelled();
        }
        // One death rejects all open calls with the same error, and is reported once.
        const isReported = error === this.lastDeath;
        this.lastDeath = error;
        if (attempt === 2) {
          throw this.givenUp(error);
        }
        if (!isReported) {
          this.warn(`${this.name} ${error.message}, and has been started again.`);
        }
      }
    }
  }

  private givenUp({ message }: WorkerDied): Error {
    const advice = message === OUT_OF_MEMORY ? ' Try it with smaller files.' : '';
    return new Error(`${this.name} ${message} on its second try, and is given up.${advice}`);
  }

  /** Open calls reject with `Cancelled`. A later call starts a new worker. */
  stop(): void {
    this.stops++;
    void this.connection?.stop();
  }
}

const workChannel = channel('referent.workers');
let workCount = 0;

/** Publishes how much background work is under way, so that benchmarks can wait for its end. */
export async function countAsWork<Result>(work: Promise<Result>): Promise<Result> {
  workChannel.publish(++workCount);
  try {
    return await work;
  } finally {
    workChannel.publish(--workCount);
  }
}
