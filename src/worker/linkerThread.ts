import { Worker } from 'node:worker_threads';
import type { Argument, LinkerMessage, LinkerRequest, LinkerSetup, Result } from './linkerService';
import { Cancelled } from '../util/cancelling';
import type { Send } from '../workspace/trust/service';
import { replyTo } from './serviceRelay';
import { deathOf, onEnd } from './workerDeath';

const SUBJECT = 'The linker';

interface Question {
  request: LinkerRequest;
  isRepeated: boolean;
  resolve(result: never): void;
  reject(error: Error): void;
}

interface Owner {
  /** All that a thread must know to go on from here. */
  setup(): LinkerSetup | undefined;
  /** Hears, in a sentence, of what the user should know. */
  notice(message: string): void;
  /** The thread could not take in its setup, or a change to it, and is of no use. */
  fail(error: Error): void;
  /** Hears, in a sentence, that the linker goes on without a service that has failed. */
  fallback(message: string): void;
  send: Send;
}

/** The editor's end of a `ResidentLinker`. If its thread dies, another is asked once more. */
export class LinkerThread {
  private worker?: Worker;
  private readonly unanswered = new Map<number, Question>();
  private nextId = 0;

  constructor(
    private readonly workerFile: string,
    private readonly owner: Owner,
  ) {}

  /** Takes in the owner's setup, and ends the thread if there is none. */
  load(): void {
    const setup = this.owner.setup();
    if (setup) {
      this.worker ??= this.start();
      this.post({ method: 'load', argument: setup });
    } else {
      this.stop();
    }
  }

  /** For a change that the owner's setup holds too, in case the thread has to start again. */
  tell<Name extends 'teach' | 'remember'>(method: Name, argument: Argument<Name>): void {
    this.post({ method, argument });
  }

  /** Rejects with `Cancelled` if the thread is stopped first. */
  ask<Name extends 'suggest' | 'readMarked'>(
    method: Name,
    argument: Argument<Name>,
  ): Promise<Result<Name>> {
    return new Promise((resolve, reject) => {
      const request = { id: this.nextId++, method, argument };
      this.unanswered.set(request.id, { request, isRepeated: false, resolve, reject });
      this.send(request);
    });
  }

  stop(): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.unanswered.forEach((question) => question.reject(new Cancelled()));
    this.unanswered.clear();
  }

  private send(request: LinkerRequest): void {
    if (!this.worker) {
      this.load();
    }
    this.post(request);
  }

  private post(request: LinkerRequest): void {
    this.worker?.postMessage(request);
  }

  private start(): Worker {
    const worker = new Worker(this.workerFile, { workerData: 'linker' });
    worker.on('message', (message: LinkerMessage) => {
      if (this.worker === worker) {
        this.receive(message, worker);
      }
    });
    onEnd(worker, (cause) => {
      if (this.worker === worker) {
        this.recover(cause);
      }
    });
    return worker;
  }

  private receive(message: LinkerMessage, worker: Worker): void {
    if (message.type === 'done') {
      this.take(message.id)?.resolve(message.result as never);
    } else if (message.type === 'fallback') {
      this.owner.fallback(message.message);
    } else if (message.type === 'send') {
      void replyTo(message, this.owner.send).then((reply) => worker.postMessage(reply));
    } else if (message.id === undefined) {
      this.owner.fail(new Error(message.message));
    } else {
      this.take(message.id)?.reject(new Error(message.message));
    }
  }

  private take(id: number): Question | undefined {
    const question = this.unanswered.get(id);
    this.unanswered.delete(id);
    return question;
  }

  /** A new thread starts with the next question, so one that dies as it starts does not do so for ever. */
  private recover(cause: Error): void {
    this.worker = undefined;
    const death = deathOf(cause);
    const questions = [...this.unanswered];
    if (!questions.some(([, { isRepeated }]) => isRepeated)) {
      this.owner.notice(death.restartedMessage(SUBJECT));
    }
    for (const [id, question] of questions) {
      if (question.isRepeated) {
        this.take(id)?.reject(death.givenUp(SUBJECT));
      } else {
        question.isRepeated = true;
        this.send(question.request);
      }
    }
  }
}
