// The store and its saver on files in memory, with a clock that a test moves.
import { mock } from 'node:test';
import { Saver } from '../../src/annotations/saver';
import { AnnotationStore } from '../../src/annotations/store';
import { Scheduler } from '../../src/util/scheduler';
import { ownTurn } from '../../src/util/slices';

/** Call this in a `describe`. It returns a function that lets time pass, and lets the work that was due run. */
export function fakeClock() {
  beforeEach(() => mock.timers.enable({ apis: ['setTimeout', 'Date'] }));
  afterEach(() => mock.timers.reset());
  return async (ms = 0) => {
    mock.timers.tick(ms);
    for (let turn = 0; turn < 10; turn++) {
      await ownTurn();
    }
  };
}

export class MemoryDisk {
  contents = new Map();
  writes = 0;
  isFull = false;

  readIfExists = async (path) => this.contents.get(path);

  replaceIfUnchanged = async (path, expected, content) => {
    if (this.isFull) {
      throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
    }
    if (this.contents.get(path)?.toString() !== expected?.toString()) {
      return false;
    }
    this.writes++;
    this.contents.set(path, content);
    return true;
  };

  /** Each record of a text's sidecar as "words=id". */
  decisionsOn(textPath) {
    const lines = this.contents.get(`${textPath}.referent.jsonl`)?.toString().trim().split('\n');
    return (lines ?? [])
      .slice(1)
      .map((line) => JSON.parse(line))
      .map(({ text, ids }) => `${text}=${ids}`);
  }
}

export function failingScheduler() {
  return new Scheduler((error) => {
    throw error;
  });
}

/** One editor window. `backedUp` holds the files that have a backup. */
export function windowOn(disk = new MemoryDisk()) {
  const scheduler = failingScheduler();
  const backedUp = new Set();
  const dirty = new Set();
  const backups = {
    restore: async () => false,
    write: async (file) => Boolean(backedUp.add(file)),
    remove: async (file) => backedUp.delete(file),
    whenIdle: async () => undefined,
  };
  const store = new AnnotationStore((file) => saver.load(file));
  const isDirty = (file) => dirty.has(file);
  const saver = new Saver(store, { scheduler, backups, isDirty, files: disk });
  async function open(path, text) {
    const file = store.open(path, text);
    await saver.load(file);
    return file;
  }
  return { disk, store, saver, scheduler, backedUp, dirty, open };
}

/** The change that links the first occurrence of some words. */
export function linking(file, words, id) {
  const start = file.currentText.indexOf(words);
  const spans = [{ start, end: start + words.length }];
  const link = { kind: 'concepts', ids: [id] };
  return file.replacing({ spans, status: 'REVIEWED', link, meanings: [] });
}
