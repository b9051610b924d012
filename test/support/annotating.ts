// A small project in which a UI test annotates texts of its own. It does not learn from decisions.
import { openFile, page, press, shareProject, status, whenIdle, write } from './ui';

const PROJECT = {
  'referent.json': JSON.stringify({
    knowledgeBases: [{ path: 'kb.tsv' }],
    exclude: ['other/**'],
    learning: { fromDecisions: false },
  }),
  'kb.tsv': 'id\tname\nD1\tgout\nD2\tflu\nD3\tbreast cancer\nD4\tcold\nD5\tcold\n',
};

export const openSmallProject = () => shareProject(PROJECT);

/** Writes files, and opens the first. */
export async function openText(files: Record<string, string>): Promise<void> {
  write(files);
  await openFile(Object.keys(files)[0]);
  await whenIdle();
  await status('decided').waitFor();
}

/** Starts annotation mode with its key, and waits until it has selected a term. */
export async function enterMode(): Promise<void> {
  await press('Alt+a');
  await status('Annotating').waitFor();
  await status('selected)').waitFor();
}

/** The tabs that are marked as read-only. */
export const locks = () => page.locator('.tab .tab-label[aria-label*="Read-only"]');
