import type { Send } from '../workspace/trust/service';
import { startThread, type Connection } from './connection';
import { WorkerDied } from './rpc';
import type {
  SuggesterEvents,
  SuggesterService,
  SuggesterSetup,
  TextToAsk,
} from './suggesterService';

export interface SuggesterThreadListener extends SuggesterEvents {
  /** The thread has died, and its suggesters say nothing more. */
  onDeath(cause: string): void;
  send: Send;
}

/** The editor's side of the thread that asks the suggesters. No call waits for an answer. */
export class SuggesterThread {
  private readonly connection: Connection<SuggesterService>;
  private isStopped = false;

  constructor(
    workerFile: string,
    setup: SuggesterSetup,
    private readonly listener: SuggesterThreadListener,
  ) {
    const functions: SuggesterEvents & { send: Send } = {
      send: listener.send,
      onProposals: (path, proposals) => this.isStopped || listener.onProposals(path, proposals),
      onProblems: (name, problems, failure) =>
        this.isStopped || listener.onProblems(name, problems, failure),
      onBusy: (name, isBusy) => this.isStopped || listener.onBusy(name, isBusy),
    };
    this.connection = startThread<SuggesterService>(workerFile, functions, {
      workerData: 'suggesters',
    });
    this.call((service) => service.start(setup));
  }

  ask(text: TextToAsk): void {
    this.call((service) => service.ask(text));
  }

  forget(path: string): void {
    this.call((service) => service.forget(path));
  }

  reread(name: string): void {
    this.call((service) => service.reread(name));
  }

  /** Resolves when the commands' processes and the thread have ended. */
  async stop(): Promise<void> {
    this.isStopped = true;
    const { remote } = this.connection;
    await (remote.$closed ? undefined : remote.stopModels().catch(() => undefined));
    await this.connection.stop();
  }

  private call(request: (service: Connection<SuggesterService>['remote']) => Promise<void>): void {
    request(this.connection.remote).catch((error: Error) => {
      if (!this.isStopped) {
        this.isStopped = true;
        this.listener.onDeath(
          error instanceof WorkerDied ? error.message : 'has stopped unexpectedly',
        );
      }
    });
  }
}
