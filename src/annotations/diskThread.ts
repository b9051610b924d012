import { Worker } from 'node:worker_threads';
import { InputError } from '../util/problems';
import { perform, takeOver, type Disk, type DiskRequest } from './disk';
import type { DiskAnswer } from './diskWorker';
import { asBuffer } from '../io/fileBytes';

interface Question {
  request: DiskRequest;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * Works on the disk in a thread of its own. A safe write takes twenty calls to the system, which
 * were half of what a decision cost the editor's thread. It is never stopped, as a window that
 * closes still has decisions to write.
 */
export class DiskThread implements Disk {
  private worker?: Worker;
  private hasDied = false;
  private readonly unanswered = new Map<number, Question>();
  private nextId = 0;

  constructor(
    private readonly workerFile: string,
    private readonly notice: (message: string) => void,
  ) {}

  async holds(...parameters: Parameters<Disk['holds']>): Promise<boolean> {
    return (await this.ask({ name: 'holds', parameters })) === true;
  }

  async readIfExists(file: string): Promise<Buffer | undefined> {
    const bytes = await this.ask({ name: 'readIfExists', parameters: [file] });
    return bytes === undefined ? undefined : asBuffer(bytes as Uint8Array);
  }

  async replaceIfUnchanged(...parameters: Parameters<Disk['replaceIfUnchanged']>) {
    return (await this.ask({ name: 'replaceIfUnchanged', parameters })) === true;
  }

  private ask(request: DiskRequest): Promise<unknown> {
    const worker = (this.worker ??= this.start());
    if (!worker) {
      return perform(request);
    }
    return new Promise((resolve, reject) => {
      const id = this.nextId++;
      worker.ref();
      this.unanswered.set(id, { request, resolve, reject });
      worker.postMessage({ id, request });
    });
  }

  private start(): Worker | undefined {
    try {
      return this.listenTo(new Worker(this.workerFile));
    } catch (error) {
      this.tellOnce(error as Error);
      return undefined;
    }
  }

  private listenTo(worker: Worker): Worker {
    // A thread that has ended has no id any more.
    const { threadId } = worker;
    worker.on('message', (answer: DiskAnswer) => this.receive(answer));
    const ended = (cause: Error) => {
      if (this.worker === worker) {
        this.recover(cause, threadId);
      }
    };
    worker.on('error', (error: Error) => ended(new Error(`failed (${error.message})`)));
    worker.on('exit', (code) => ended(new Error(`stopped unexpectedly (code ${code})`)));
    return worker;
  }

  private receive({ id, result, problem }: DiskAnswer): void {
    const question = this.unanswered.get(id);
    this.unanswered.delete(id);
    if (this.unanswered.size === 0) {
      this.worker?.unref();
    }
    if (problem) {
      question?.reject(new InputError(problem.file, problem.line, problem.message));
    } else {
      question?.resolve(result);
    }
  }

  /** What was left is done here, so that saving goes on even if no thread can be started. */
  private recover(cause: Error, threadId: number): void {
    this.worker = undefined;
    this.tellOnce(cause);
    this.unanswered.forEach((question) => question.resolve(takeOver(question.request, threadId)));
    this.unanswered.clear();
  }

  private tellOnce(cause: Error): void {
    if (!this.hasDied) {
      this.hasDied = true;
      this.notice(`The thread that saves decisions ${cause.message}. Saving goes on.`);
    }
  }
}
