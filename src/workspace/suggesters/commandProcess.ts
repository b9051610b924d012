// Runs a program that answers each line on its stdin with a line on its stdout.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { parseJson } from '../../io/json';
import { shorten } from '../../util/strings';

export const MAX_ANSWER_MEGABYTES = 100;
/** Libraries print banners and warnings, but a program that prints nothing else is not waited for. */
const NOISE = { maxLines: 1000, seconds: 20 };
const ERROR_LINES = 3;
const MAX_ERROR_LENGTH = 400;
/** An answer is held this long, to see whether a second line follows it. */
const HOLD_MS = 2;
/** How long a program has to end by itself, once its stdin is closed. */
const GRACE_MS = 500;
const isWindows = process.platform === 'win32';

/**
 * Runs its arguments beside a guard that ends their whole process group when descriptor 3 is closed.
 * The system closes it however we end, even if we are killed.
 */
const GUARDED = '(read _ <&3; kill -s KILL -- -$$) <&- >&- 2>&- & exec "$@" 3<&-';

/** The program has ended in good order. */
export class EndedQuietly extends Error {}

export class CommandProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly closed: Promise<void>;
  private failure?: Error;
  private waiting?: {
    resolve(line: string): void;
    reject(error: Error): void;
    timers: NodeJS.Timeout[];
    answer?: string;
  };
  private partOfLine = '';
  private noise: string[] = [];
  private stderr = '';

  constructor(command: string | string[], folder: string) {
    const child = (this.child = start(command, folder));
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => this.read(chunk));
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      this.stderr = (this.stderr + chunk).slice(-10 * MAX_ERROR_LENGTH);
    });
    // Writing fails only if the program has ended, which is reported with its own words.
    child.stdin.on('error', () => undefined);
    child.on('error', (error) => this.fail(new Error(`it cannot be started (${error.message})`)));
    // What it has started itself would keep the pipes open.
    child.on('exit', () => this.kill());
    this.closed = new Promise((resolve) =>
      child.on('close', (code, signal) => resolve(this.ended(code, signal))),
    );
  }

  /** Returns the next line of JSON. Ask one thing at a time. After an error, the program has been ended. */
  ask(line: string, seconds: number): Promise<string> {
    if (this.failure) {
      return Promise.reject(this.failure);
    }
    return new Promise((resolve, reject) => {
      const late = `it gave no answer within ${seconds} seconds; it must flush a line of JSON for each line that it reads`;
      this.waiting = { resolve, reject, timers: [this.failAfter(seconds, late)] };
      this.child.stdin.write(`${line}\n`);
    });
  }

  /** Resolves when the program and all that it has started have ended. */
  async stop(): Promise<void> {
    const inTime = () => Promise.race([this.closed, delay(GRACE_MS, undefined, { ref: false })]);
    this.child.stdin.end();
    await inTime();
    this.fail(new Error('it was stopped'));
    await inTime();
    this.child.stdio.forEach((stream) => stream?.destroy());
  }

  private read(chunk: string): void {
    const pieces = chunk.split('\n');
    pieces[0] = this.partOfLine + pieces[0];
    this.partOfLine = pieces.pop() ?? '';
    pieces.forEach((line) => this.take(line));
    if (this.partOfLine.length > MAX_ANSWER_MEGABYTES * 1e6) {
      this.partOfLine = '';
      this.fail(new Error(`its answer is larger than ${MAX_ANSWER_MEGABYTES} MB`));
    }
  }

  private take(written: string): void {
    const line = written.trim();
    if (line === '' || this.failure) {
      return;
    }
    if (!/^[[{]/.test(line) || parseJson(line).fault !== undefined) {
      this.noteNoise(line);
    } else if (this.waiting && this.waiting.answer === undefined) {
      this.noise = [];
      this.stderr = '';
      this.waiting.answer = line;
      this.waiting.timers.push(setTimeout(() => this.deliver(), HOLD_MS));
    } else {
      // Every later answer would be taken for that of another text.
      this.fail(
        new Error(`it printed more than one line of JSON for a text: ${shorten(line, 100)}`),
      );
    }
  }

  private deliver(): void {
    const answer = this.waiting?.answer;
    if (answer !== undefined) {
      this.settle()?.resolve(answer);
    }
  }

  private noteNoise(line: string): void {
    if (this.noise.push(shorten(line, 100)) > NOISE.maxLines) {
      this.fail(new Error(this.withOwnWords('it gives no answer')));
    } else if (this.noise.length === 1) {
      this.waiting?.timers.push(this.failAfter(NOISE.seconds, 'it gave no answer'));
    }
  }

  private failAfter(seconds: number, cause: string): NodeJS.Timeout {
    return setTimeout(() => this.fail(new Error(this.withOwnWords(cause))), seconds * 1000);
  }

  private ended(code: number | null, signal: string | null): void {
    this.take(this.partOfLine);
    this.deliver();
    const message = this.withOwnWords(`it ended with ${signal ?? `code ${code}`}`);
    this.fail(code === 0 ? new EndedQuietly(message) : new Error(message));
  }

  /** Adds the end of stderr, where a stack trace has its message. */
  private withOwnWords(cause: string): string {
    const lines = this.stderr.split(/[\r\n]+/).filter((line) => /[\p{L}\p{N}]/u.test(line));
    const messages = lines.filter((line) => !/^\s|^Traceback|^Node\.js v/.test(line));
    const last = (messages.length > 0 ? messages : lines).slice(-ERROR_LINES).join(' ');
    const parts = [
      cause,
      this.noise.length > 0 && `it printed "${this.noise[0]}", which is no line of JSON`,
      last && `it said: ${shorten(last.slice(-MAX_ERROR_LENGTH), MAX_ERROR_LENGTH)}`,
    ];
    return parts.filter(Boolean).join('; ');
  }

  private fail(error: Error): void {
    if (!this.failure) {
      this.failure = error;
      this.settle()?.reject(error);
      this.kill();
    }
  }

  private settle() {
    const { waiting } = this;
    this.waiting = undefined;
    waiting?.timers.forEach((timer) => clearTimeout(timer));
    return waiting;
  }

  private kill(): void {
    const { pid, exitCode, stdio } = this.child;
    if (!isWindows) {
      stdio[3]?.destroy();
    } else if (pid !== undefined && exitCode === null) {
      const taskkill = join(process.env.SystemRoot ?? '', 'System32', 'taskkill.exe');
      spawn(taskkill, ['/pid', String(pid), '/t', '/f'], { windowsHide: true }).on('error', () =>
        this.child.kill(),
      );
    }
  }
}

function start(command: string | string[], cwd: string): ChildProcessWithoutNullStreams {
  const options = { cwd, env: environment(), windowsHide: true };
  const isLine = typeof command === 'string';
  const [program, ...args] = isLine ? [command] : command;
  const child = isWindows
    ? spawn(program, args, { ...options, shell: isLine })
    : spawn('/bin/sh', ['-c', GUARDED, 'sh', ...(isLine ? ['/bin/sh', '-c', command] : command)], {
        ...options,
        detached: true,
        stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
      });
  try {
    // A model must not take the processor from the editor.
    if (child.pid !== undefined) {
      setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
    }
  } catch {
    // It has ended, or its priority is lower already.
  }
  return child;
}

/** Each of the user's keys is for one host. Python needs to be told to answer at once, in UTF-8. */
function environment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^REFERENT_\w+_KEY$/i.test(name),
  );
  return { ...Object.fromEntries(inherited), PYTHONUNBUFFERED: '1', PYTHONIOENCODING: 'utf-8' };
}
