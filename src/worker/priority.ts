import { existsSync, readdirSync } from 'node:fs';
import { setPriority } from 'node:os';

/** For all threads of a process, and those that they start later. */
export function lowerPriority(pid: number, priority: number): void {
  for (const thread of threadsOf(pid)) {
    try {
      setPriority(thread, priority);
    } catch {
      // It has ended meanwhile, or runs at a lower priority still.
    }
  }
}

/** Linux keeps a priority for each thread, and other systems one for the process. */
function threadsOf(pid: number): number[] {
  const folder = `/proc/${pid}/task`;
  return existsSync(folder) ? readdirSync(folder).map(Number) : [pid];
}
