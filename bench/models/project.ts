import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { distFolder } from '../../scripts/lib/paths';
import { scratchFolder } from '../../scripts/lib/scratch';

/** It needs torch, transformers, seqeval and gguf. */
export const PYTHON = process.env.REFERENT_PYTHON ?? 'python3';

export interface Scores {
  precision: number;
  recall: number;
  fscore: number;
}

/** A temporary project with an empty cache. Its models get one thread. */
export class Project {
  readonly folder = scratchFolder('referent-models-');

  write(name: string, content: string): void {
    writeFileSync(path.join(this.folder, name), content);
  }

  run(program: string, ...args: string[]): string {
    return execFileSync(program, args, {
      cwd: this.folder,
      env: {
        ...process.env,
        REFERENT_CACHE: path.join(this.folder, '.cache'),
        OMP_NUM_THREADS: '1',
      },
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
      maxBuffer: Infinity,
    });
  }

  python(script: string, ...args: string[]): string {
    return this.run(PYTHON, path.join(__dirname, script), ...args);
  }

  referent(...args: string[]): string {
    return this.run(process.execPath, path.join(distFolder, 'cli.js'), ...args);
  }

  /** Returns each system's scores, by measure. */
  evaluate(...args: string[]): Record<string, Scores>[] {
    const report = this.referent(
      'evaluate',
      ...args,
      '--measure',
      'all-tagging',
      '--trust',
      '--json',
    );
    const { systems } = JSON.parse(report) as { systems: { measures: Record<string, Scores> }[] };
    return systems.map(({ measures }) => measures);
  }
}

export function asRow({ precision, recall, fscore }: Scores): object {
  return { precision: precision.toFixed(4), recall: recall.toFixed(4), f1: fscore.toFixed(4) };
}
