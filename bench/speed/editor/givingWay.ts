import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { lowerPriority } from '../../../src/worker/priority';
import type { Workbench } from '../../../test/support/workbench';

const LOWEST = constants.priority.PRIORITY_LOW;

/**
 * A headless browser draws in software, and fills every core of a small machine with what a desktop
 * leaves to its graphics card. And the process that presses the keys stands for a person, who needs
 * no core. At the lowest priority, both get what VS Code and Referent leave.
 */
export async function giveWayToHost({ page }: Workbench): Promise<void> {
  const devTools = await page.context().browser()?.newBrowserCDPSession();
  const processes = (await devTools?.send('SystemInfo.getProcessInfo'))?.processInfo ?? [];
  for (const id of [process.pid, ...processes.map(({ id }) => id)]) {
    lowerPriority(id, LOWEST);
    lowerSession(id);
  }
}

/** Linux may first share the cores among sessions. That of the user's terminal is left alone. */
function lowerSession(pid: number): void {
  const group = sessionOf(pid);
  if (group.endsWith(' nice 0\n') && group !== sessionOf(process.ppid)) {
    writeFileSync(`/proc/${pid}/autogroup`, String(LOWEST));
  }
}

function sessionOf(pid: number): string {
  const file = `/proc/${pid}/autogroup`;
  return existsSync(file) ? readFileSync(file, 'utf8') : '';
}
