// What a user sees of Referent in a text editor.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { eventually } from './workspace';

/** The decorated words in the active editor, each as "words:shape", from what is on screen. */
export function decorations({ page }) {
  return page
    .locator('.editor-group-container.active .monaco-editor')
    .first()
    .evaluate((editor) => {
      const characters = [];
      const walker = document.createTreeWalker(
        editor.querySelector('.view-lines'),
        NodeFilter.SHOW_TEXT,
      );
      for (let node = walker.nextNode(); node; node = walker.nextNode()) {
        for (let index = 0; index < node.length; index++) {
          const range = new Range();
          range.setStart(node, index);
          range.setEnd(node, index + 1);
          const { x, y, width, height } = range.getBoundingClientRect();
          characters.push({ text: node.data[index], x: x + width / 2, y: y + height / 2 });
        }
      }
      const shapeOf = (style) => {
        if (style.textDecorationLine === 'line-through') {
          return 'struck';
        }
        return parseFloat(style.borderTopWidth) > 0 ? 'boxed' : style.borderBottomStyle;
      };
      return [...editor.querySelectorAll('[class*="TextEditorDecorationType"]')]
        .map((element) => ({
          box: element.getBoundingClientRect(),
          shape: shapeOf(getComputedStyle(element)),
        }))
        .filter(({ shape }) => shape !== 'none')
        .sort((a, b) => Math.round((a.box.bottom - b.box.bottom) / 10) || a.box.left - b.box.left)
        .map(({ box, shape }) => {
          const inside = characters.filter(
            ({ x, y }) => x > box.left && x < box.right && y > box.top && y < box.bottom,
          );
          return `${inside
            .map(({ text }) => text)
            .join('')
            .replaceAll('\u00a0', ' ')}:${shape}`;
        });
    });
}

/** Waits until the editor's first decorations are these. */
export function expectDecorations(workbench, expected) {
  return eventually(async () => {
    assert.deepEqual(
      (await decorations(workbench)).slice(0, expected.length || undefined),
      expected,
    );
  });
}

export function expectNotification(workbench, pattern) {
  return eventually(async () =>
    assert.match((await workbench.notifications()).join('\n'), pattern),
  );
}

export async function showHover(workbench) {
  await workbench.driver.execute('editor.action.showHover');
  const hover = workbench.page.locator('.monaco-hover:visible', { hasText: 'Choose Meaning' });
  await hover.waitFor();
  return hover;
}

/** The records of a text's sidecar, without its header. */
export function storedRecords(folder, file) {
  const sidecar = path.join(folder, `${file}.referent.jsonl`);
  const lines = existsSync(sidecar) ? readFileSync(sidecar, 'utf8').trim().split('\n') : [];
  return lines.slice(1).map((line) => JSON.parse(line));
}

/** The rows of a view in the side bar, such as "Files". */
export function viewRows({ page }, title) {
  return page
    .locator('.sidebar .pane', { has: page.locator(`.pane-header h3:text-is("${title}")`) })
    .locator('.monaco-list-row');
}

/** Waits until a view's rows, each as "label description" and indented by depth, start like this. */
export function expectRows(workbench, title, expected) {
  return eventually(async () => {
    const shown = await viewRows(workbench, title).evaluateAll((rows) =>
      rows
        .sort((a, b) => a.dataset.index - b.dataset.index)
        .map((row) => {
          const parts = [...row.querySelectorAll('.label-name, .label-description')];
          // A row that is used again keeps the element of an earlier description, but empty.
          const texts = parts.map((part) => part.textContent).filter(Boolean);
          return ' '.repeat(row.ariaLevel - 1) + texts.join(' ');
        }),
    );
    assert.deepEqual(shown.slice(0, expected.length), expected);
  });
}
