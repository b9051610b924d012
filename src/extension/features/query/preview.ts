import * as vscode from 'vscode';
import type { Place } from '../../../evaluate/places';
import { showFailure } from '../../ui/messages';
import { toRange } from '../../ui/ranges';
import { TaskQueue } from '../../../util/taskQueue';

/** Shows places without taking the focus or moving a cursor, and can restore the earlier view. */
export class Preview {
  private readonly origin = vscode.window.activeTextEditor;
  private readonly originRange = this.origin?.visibleRanges.at(0);
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchBackground'),
    outline: '1px solid',
    outlineColor: new vscode.ThemeColor('focusBorder'),
  });
  private wanted?: Place;
  private highlighted?: vscode.TextEditor;
  /** One editor is opened at a time, so that a slow one cannot cover a later one. */
  private readonly queue = new TaskQueue();

  show(place: Place | undefined): void {
    this.wanted = place;
    this.queue
      .run(() => (place && place === this.wanted ? this.reveal(place) : undefined))
      .catch(showFailure);
  }

  async end({ goBack }: { goBack: boolean }): Promise<void> {
    this.wanted = undefined;
    await this.queue.whenIdle;
    this.highlight.dispose();
    if (goBack && this.highlighted && this.origin) {
      const { document, viewColumn, selection } = this.origin;
      // The closed list has given the focus back. Taking it again would close a newer list.
      const options = { viewColumn, selection, preserveFocus: true };
      const editor = await vscode.window.showTextDocument(document, options);
      editor.revealRange(this.originRange ?? selection, vscode.TextEditorRevealType.AtTop);
    }
  }

  private async reveal(place: Place): Promise<void> {
    const options = { preview: true, preserveFocus: true };
    const editor = await vscode.window.showTextDocument(vscode.Uri.file(place.path), options);
    const ranges = place.ranges.map(toRange);
    this.highlighted?.setDecorations(this.highlight, []);
    this.highlighted = editor;
    editor.setDecorations(this.highlight, ranges);
    editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenter);
  }
}
