import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { lowerPriority } from '../../../src/project/priority';
import type { Workbench } from '../../../test/support/workbench';

const LOWEST = constants.priority.PRIORITY_LOW;

/**
 * A headless browser draws in software, and fills every core of a small machine with what a desktop
 * leaves to its graphics card. At the lowest priority, it gets what the extension host leaves.
 */
export async function makeBrowserGiveWay({ page }: Workbench): Promise<void> {
  const devTools = await page.context().browser()?.newBrowserCDPSession();
  const processes = (await devTools?.send('SystemInfo.getProcessInfo'))?.processInfo ?? [];
  for (const { id } of processes) {
    lowerPriority(id, LOWEST);
    lowerSession(id);
  }
}

/** Linux may first share the cores among sessions, and the browser has one of its own. */
function lowerSession(pid: number): void {
  const file = `/proc/${pid}/autogroup`;
  const group = existsSync(file) ? readFileSync(file, 'utf8') : '';
  if (group.endsWith(' nice 0\n') && group !== readFileSync('/proc/self/autogroup', 'utf8')) {
    writeFileSync(file, String(LOWEST));
  }
}
