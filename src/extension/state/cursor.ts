import * as vscode from 'vscode';
import type { Mention } from '../../model/mention';
import { extent } from '../../text/span';
import type { OpenTexts } from './openTexts';

/** Returns the mention that is selected, or else the innermost at the cursor. */
export function mentionAtCursor(texts: OpenTexts): Mention | undefined {
  const text = texts.active;
  const selection = vscode.window.activeTextEditor?.selection;
  if (!text || !selection) {
    return undefined;
  }
  const mentions = text.mentionsAt(selection.start);
  const isSelected = ({ spans }: Mention) =>
    [spans[0], extent(spans)].some((span) => text.rangeOf(span).isEqual(selection));
  return mentions.find(isSelected) ?? mentions.at(0);
}
