import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { channel } from 'node:diagnostics_channel';
import type { Readable, Writable } from 'node:stream';
import { InputError, messageOf } from '../util/problems';
import { ownTurn } from '../util/slices';
import { Cancelled, throwIfCancelled } from '../util/cancelling';
import type { JobContext } from '../util/jobContext';
import type { Job, JobNews, JobOrder } from './jobMessages';
import type { JobName, JobResult } from './jobs';
import { readMessages, writeMessage } from './messagePipe';
import { sendWithConsent } from '../workspace/trust/service';
import { replyTo, type RelayRequest } from './serviceRelay';
import { unexpectedStop, WorkerDied } from './workerDeath';

/** The scripts of the process and of its workers. */
export interface JobFiles {
  process: string;
  worker: string;
}

type Child = ChildProcessByStdio<Writable, Readable, null>;

interface Listener {
  context: JobContext;
  resolve(result: never): void;
  reject(error: Error): void;
}

/** A process keeps much of the memory that its jobs have freed, so it ends when it has none for this long. */
const IDLE_MS = 30_000;

/** Tells the benchmark how many workers there are. */
const workerCount = channel('referent.workers');

/**
 * The editor's end of the process for jobs. A mere thread would share V8's helper threads with the
 * editor, and those would collect its garbage and compile its code at the editor's own priority.
 */
export class JobProcess {
  private child?: Child;
  /** The jobs whose workers have not ended. One that is cancelled has no listener. */
  private readonly jobs = new Map<number, Listener | undefined>();
  private nextId = 0;
  private idleTimer?: NodeJS.Timeout;
  private isDisposed = false;

  constructor(
    private readonly files: JobFiles,
    private readonly idleMs = IDLE_MS,
    private readonly send = sendWithConsent,
  ) {}

  /** Rejects with `InputError`, `Cancelled`, `WorkerDied`, or the fault that the job has thrown. */
  async run<Name extends JobName>(
    job: Job<Name>,
    context: JobContext,
    signal: AbortSignal,
  ): Promise<JobResult<Name>> {
    // Sending a long text takes milliseconds, and one event often starts several jobs.
    await ownTurn();
    throwIfCancelled(signal);
    if (this.isDisposed) {
      throw new Cancelled();
    }
    const id = this.nextId++;
    const cancel = () => this.cancel(id);
    signal.addEventListener('abort', cancel);
    return new Promise<JobResult<Name>>((resolve, reject) => {
      this.order({ type: 'start', id, job });
      this.jobs.set(id, { context, resolve, reject });
      this.jobsChanged();
    }).finally(() => signal.removeEventListener('abort', cancel));
  }

  private cancel(id: number): void {
    const listener = this.jobs.get(id);
    if (listener) {
      listener.reject(new Cancelled());
      this.jobs.set(id, undefined);
      this.order({ type: 'cancel', id });
    }
  }

  private order(order: JobOrder): void {
    this.child ??= this.start();
    writeMessage(this.child.stdin, order);
  }

  private start(): Child {
    const child = spawn(process.execPath, [this.files.process, this.files.worker], {
      // Desktop VS Code is no Node unless it is told so.
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      stdio: ['pipe', 'pipe', 'inherit'],
      windowsHide: true,
    });
    const ended = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('exit', (code, signal) => resolve(signal ?? `code ${code}`));
    });
    // A write to a process that has died fails, and its end says why.
    child.stdin.on('error', () => undefined);
    void this.listenTo(child)
      .then(() => ended, messageOf)
      .then((reason) => this.child === child && this.stop(unexpectedStop(reason)));
    return child;
  }

  private async listenTo(child: Child): Promise<void> {
    for await (const news of readMessages<JobNews>(child.stdout)) {
      const listener = this.jobs.get(news.id);
      if (listener && news.type === 'send') {
        void this.relay(news);
      } else if (listener && news.type !== 'send') {
        passOn(news, listener);
      }
      if (news.type === 'ended') {
        this.jobs.delete(news.id);
        this.jobsChanged();
      }
    }
  }

  private async relay(request: RelayRequest & { id: number }): Promise<void> {
    const reply = await replyTo(request, this.send);
    if (this.jobs.get(request.id)) {
      this.order({ ...reply, id: request.id });
    }
  }

  private jobsChanged(): void {
    workerCount.publish(this.jobs.size);
    clearTimeout(this.idleTimer);
    if (this.child && this.jobs.size === 0) {
      this.idleTimer = setTimeout(() => this.stop(new Cancelled()), this.idleMs);
    }
  }

  /** The next job starts another process. */
  private stop(error: Error): void {
    this.child?.kill();
    this.child = undefined;
    this.jobs.forEach((listener) => listener?.reject(error));
    this.jobs.clear();
    this.jobsChanged();
  }

  dispose(): void {
    this.isDisposed = true;
    this.stop(new Cancelled());
  }
}

function passOn(news: Exclude<JobNews, RelayRequest>, listener: Listener): void {
  if (news.type === 'progress') {
    listener.context.progress(news.message, news.share);
  } else if (news.type === 'problem') {
    listener.context.report(news.problem);
  } else if (news.type === 'done') {
    listener.resolve(news.result as never);
  } else if (news.type === 'refused') {
    const { file, line, message } = news.problem;
    listener.reject(new InputError(file, line, message));
  } else {
    listener.reject(news.hasDied ? new WorkerDied(news.cause) : new Error(news.cause));
  }
}
