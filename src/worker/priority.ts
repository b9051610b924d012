import { existsSync, readdirSync } from 'node:fs';
import { setPriority } from 'node:os';

/** Lowers the priority of all threads of a process, including those that start later. */
export function lowerPriority(pid: number, priority: number): void {
  for (const thread of threadsOf(pid)) {
    try {
      setPriority(thread, priority);
    } catch {
      // The thread has ended meanwhile, or already has a lower priority.
    }
  }
}

/** Linux keeps a priority for each thread, and other systems one for the process. */
function threadsOf(pid: number): number[] {
  const folder = `/proc/${pid}/task`;
  return existsSync(folder) ? readdirSync(folder).map(Number) : [pid];
}
