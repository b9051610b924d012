// A workbench in which each test writes a text of its own, and annotates it.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { storedRecords } from './editor';
import { openWorkbench } from './workbench';
import { eventually, makeFolder } from './workspace';

const PROJECT = {
  'referent.json': JSON.stringify({
    knowledgeBases: [{ path: 'kb.tsv' }],
    exclude: ['other/**'],
    learning: { fromDecisions: false },
  }),
  'kb.tsv': 'id\tname\nD1\tgout\nD2\tflu\nD3\tbreast cancer\nD4\tcold\nD5\tcold\n',
};

/** Call it in a `describe`. */
export function annotatingWorkbench(options = {}) {
  const folder = makeFolder(PROJECT);
  const desk = {
    folder,
    workbench: undefined,
    page: undefined,
    pathOf: (name) => path.join(folder, name),
    read: (name) => readFileSync(desk.pathOf(name), 'utf8'),

    write(files) {
      for (const [name, content] of Object.entries(files)) {
        mkdirSync(path.dirname(desk.pathOf(name)), { recursive: true });
        writeFileSync(desk.pathOf(name), content);
      }
    },

    /** Writes files, and opens the first. */
    async open(files) {
      desk.write(files);
      await desk.workbench.openFile(Object.keys(files)[0]);
      await desk.status('decided').waitFor();
    },

    async press(...keys) {
      for (const key of keys) {
        await desk.page.keyboard.press(key);
      }
    },

    status: (text) => desk.page.locator('.statusbar-item', { hasText: text }),

    /** Waits until the active text is like this on screen. */
    shows: (expected) =>
      eventually(async () => {
        const lines = desk.page.locator('.editor-group-container.active .view-lines');
        assert.equal((await lines.first().innerText()).replace(/\s+/g, ' ').trim(), expected);
      }),

    /** Waits until a sidecar holds these, each as "words=link" or "words=STATUS". */
    stores: (name, expected) =>
      eventually(() => {
        const describe = ({ text, ids, nil, status }) => `${text}=${ids ?? (nil ? 'NIL' : status)}`;
        assert.deepEqual(storedRecords(folder, name).map(describe), expected);
      }),
  };
  before(async () => {
    desk.workbench = await openWorkbench({
      folder,
      settings: { 'referent.author': 'me' },
      ...options,
    });
    desk.page = desk.workbench.page;
    await desk.status('5 concepts').waitFor();
  });
  afterEach(async function () {
    if (this.currentTest.state === 'failed') {
      await desk.workbench.screenshot(`failed-${this.currentTest.title.replace(/\W+/g, '-')}`);
    }
  });
  after(() => desk.workbench?.close());
  return desk;
}

/** An extension that edits as Replace in Files does, and that can bring its host down. */
export const OTHER_EXTENSION = {
  'package.json': JSON.stringify({
    name: 'other',
    publisher: 'test',
    version: '1.0.0',
    engines: { vscode: '^1.100.0' },
    main: 'main.js',
    contributes: { commands: ['Crash', 'Shorten'].map((title) => ({ command: title, title })) },
  }),
  'main.js': `
    const { commands, window, workspace, Range, WorkspaceEdit } = require('vscode');
    commands.registerCommand('Crash', () => process.kill(process.pid, 'SIGKILL'));
    commands.registerCommand('Shorten', () => {
      const edit = new WorkspaceEdit();
      edit.delete(window.activeTextEditor.document.uri, new Range(0, 0, 0, 7));
      return workspace.applyEdit(edit);
    });`,
};
