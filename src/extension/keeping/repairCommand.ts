import * as vscode from 'vscode';
import { doubtsIn, type Doubt } from '../../project/doubts';
import { hasLeftOrphan } from '../../project/orphans';
import { inertLabel, inform, showFailure } from '../messages';
import type { OpenText } from '../openText';
import type { Services } from '../services';
import { annotatedTexts, offerHeirs } from './moves';
import { describeDoubt, Offer, repairsFor } from './repairs';

/** Goes through the doubts of the active text, or else of the workspace, until the user stops. */
export async function repairAll(services: Services): Promise<void> {
  const { texts } = services;
  const document = vscode.window.activeTextEditor?.document;
  const active = document && texts.of(document);
  await active?.opened;
  if (active && doubtsIn(active.file).length > 0) {
    await repairText(services, active);
    return;
  }
  let found = false;
  for (const path of await annotatedTexts()) {
    if (await hasLeftOrphan(path)) {
      found = true;
      await offerHeirs(services, path);
      continue;
    }
    const text = await openIfInDoubt(services, path).catch(showFailure);
    found ||= text !== undefined;
    if (text && !(await repairText(services, text))) {
      return;
    }
  }
  if (!found) {
    inform('No decision needs repair.');
  }
}

async function openIfInDoubt({ texts, projects }: Services, path: string) {
  const uri = vscode.Uri.file(path);
  if (!projects.of(uri)?.config?.covers(path) || doubtsIn(await texts.fileAt(path)).length === 0) {
    return undefined;
  }
  const text = texts.of((await vscode.window.showTextDocument(uri)).document);
  await text?.opened;
  return text;
}

/** False if the user stopped. */
async function repairText(services: Services, text: OpenText): Promise<boolean> {
  const skipped = new Set<unknown>();
  for (;;) {
    const doubts = doubtsIn(text.file).filter(({ mentions }) => !skipped.has(mentions[0]));
    if (doubts.length === 0) {
      return true;
    }
    const row = await chooseRepair(text, doubts[0], doubts.length);
    if (!row) {
      return false;
    }
    if (row.offer) {
      await row.offer.take(services);
    } else {
      skipped.add(doubts[0].mentions[0]);
    }
  }
}

interface Row extends vscode.QuickPickItem {
  offer?: Offer;
}

function chooseRepair(text: OpenText, doubt: Doubt, left: number) {
  const editor = vscode.window.visibleTextEditors.find(
    ({ document }) => document === text.document,
  );
  const rows = repairsFor(text, doubt).map((repair): Row => {
    return { label: inertLabel(repair.title), offer: new Offer(text, doubt, repair) };
  });
  return vscode.window.showQuickPick<Row>([...rows, { label: 'Skip' }], {
    title: `${inertLabel(describeDoubt(text, doubt))} (${left} left)`,
    placeHolder: 'Choose a repair. For other words, select them first and run this command again.',
    onDidSelectItem(row: Row) {
      const range = text.rangeOf(row.offer?.repair.spans?.[0] ?? doubt.span);
      editor?.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    },
  });
}
