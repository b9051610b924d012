// The process for jobs. Each gets a worker of its own, so that cancelling is instant and a crash
// spares the others.
import { constants } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Job, JobNews, JobOrder, WorkerMessage } from './jobMessages';
import { readMessages, writeMessage } from './messagePipe';
import { lowerPriority } from './priority';
import { onEnd, WorkerDied } from './workerDeath';

const [workerFile] = process.argv.slice(2);
const workers = new Map<number, Worker>();

function tell(news: JobNews): void {
  writeMessage(process.stdout, news);
}

function start(id: number, job: Job): void {
  // What a library prints must not get between the messages.
  const worker = new Worker(workerFile, { workerData: job, stdout: true });
  workers.set(id, worker);
  worker.on('message', (message: WorkerMessage) => {
    tell({ ...message, id });
    if (message.type === 'done' || message.type === 'refused') {
      void worker.terminate();
    }
  });
  onEnd(worker, (cause) => {
    if (workers.delete(id)) {
      tell({ type: 'ended', id, cause: cause.message, hasDied: cause instanceof WorkerDied });
    }
  });
}

async function serve(): Promise<void> {
  lowerPriority(process.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  process.stdout.on('error', () => process.exit());
  for await (const order of readMessages<JobOrder>(process.stdin)) {
    if (order.type === 'start') {
      start(order.id, order.job);
    } else if (order.type === 'sent') {
      workers.get(order.id)?.postMessage(order);
    } else {
      void workers.get(order.id)?.terminate();
    }
  }
  // The editor has gone, and nobody waits for the jobs that are left.
  process.exit();
}

void serve();
