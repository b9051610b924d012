import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { SIDECAR_SUFFIX } from '../../../src/formats/sidecar';
import { sum } from '../../../src/util/collections';
import type { Workbench } from '../../../test/support/workbench';
import { eventually } from '../../../test/support/workspace';
import { median } from '../measure';
import type { Probe } from './probe';
import type { Sample, Time } from './probeExtension/extension';
import { DECISIONS_PER_BURST, wordFound, type SampleText } from './texts';
import { combine, longest, minus, NO_TIME } from './time';
import { seededRandom } from '../../../src/util/random';

/** The ranges of the time after a key. People type the letters of a word quickly, and hesitate between words and terms. */
const AFTER_LETTER_MS = [100, 250];
const AFTER_WORD_MS = [250, 600];
const POLL_MS = 200;
/** Longer than any timer that a key starts, but for the one for training. */
const QUIET_MS = 1500;
/** An idle editor takes less than this between two samples. */
const NOTICEABLE_MS = 10;
/** All the host's threads together take less than this between two samples, unless one has work. */
const WORKING_MS = 30;
const TRIAL_BLOCK_MS = 60;
const MAX_WAIT_MS = 120_000;
const TYPED = ' with lung cancer or';

export const SETTINGS = {
  'referent.author': 'annotator',
  'editor.wordBasedSuggestions': 'off',
  'editor.find.seedSearchStringFromSelection': 'never',
  // This built-in extension reads the whole text at each key, in the same host.
  'merge-conflict.decorators.enabled': false,
  'merge-conflict.codeLens.enabled': false,
};

export interface Burst {
  /** The host's time from each key to the next. */
  keys: Time[];
  /** Its time after the last, until all was quiet. */
  after: Time;
}

/** Works in a workbench as a person does, and notes what that costs the extension host. */
export class Session {
  private readonly blocks: Time[] = [];
  /** What the probe costs from one sample to the next, and what it has cost so far. */
  private perSample = NO_TIME;
  private probing = NO_TIME;
  private readonly random = seededRandom(1);
  private opened = 0;
  private file = '';

  constructor(
    private readonly workbench: Workbench,
    private readonly probe: Probe,
    private readonly folder: string,
  ) {}

  /** The times that the host was blocked since the last call. */
  async takeBlocks(): Promise<Time[]> {
    await this.sample();
    return this.blocks.splice(0);
  }

  /** Makes a text the only one of the project, and opens it. */
  async open({ text, sidecar, decided }: SampleText, isDecided: boolean): Promise<number> {
    if (this.file) {
      await this.run('workbench.action.revertAndCloseActiveEditor');
      [this.file, this.file + SIDECAR_SUFFIX].forEach((file) => rmSync(file, { force: true }));
    }
    this.file = path.join(this.folder, 'texts', `${++this.opened}.txt`);
    writeFileSync(this.file, text);
    if (isDecided) {
      writeFileSync(this.file + SIDECAR_SUFFIX, sidecar);
    }
    await this.probe.ask({ open: this.file });
    await eventually(async () => {
      const shown = await this.progress();
      assert.ok(shown.decided === (isDecided ? decided : 0) && shown.total > decided);
    });
    await this.train();
    return (await this.progress()).total;
  }

  /** So that no training is due, whose model would change the suggestions under the next keys. */
  async train(): Promise<void> {
    await this.run('referent.train');
    await this.run('notifications.clearAll');
    await this.quiet();
  }

  /** Uses the keys without waiting for what follows. */
  async warmUp(): Promise<void> {
    const { keyboard } = this.workbench.page;
    await this.run('referent.toggleMode');
    await keyboard.type('1'.repeat(DECISIONS_PER_BURST), { delay: POLL_MS / 4 });
    await this.run('referent.toggleMode');
    await keyboard.type(TYPED, { delay: POLL_MS });
    await this.quiet();
  }

  /** At the end of the first line, so that nearly all mentions move. */
  async type(): Promise<Burst> {
    const before = await this.progress();
    await this.run('cursorTop');
    await this.run('cursorLineEnd');
    const burst = await this.press([...TYPED]);
    assert.ok((await this.progress()).total > before.total, 'The typed term was not found');
    return burst;
  }

  /** Like `type`, but does not wait for a rest that will not come while a job runs. */
  async typeDuringJob(bursts: number): Promise<Burst[]> {
    await this.run('cursorTop');
    await this.run('cursorLineEnd');
    const keys = await this.timeKeys([...TYPED.repeat(bursts)]);
    assert.ok((await this.sample()).jobs > 0, 'The job ended before the keys');
    return [{ keys, after: NO_TIME }];
  }

  /** In a text that is not the project's, where all the work is the editor's own. */
  async typeOutside({ text, bursts }: SampleText): Promise<Burst[]> {
    const file = path.join(this.folder, 'outside.txt');
    writeFileSync(file, text);
    await this.probe.ask({ open: file });
    await this.quiet();
    await this.run('cursorLineEnd');
    const typed: Burst[] = [];
    while (typed.length < bursts) {
      typed.push(await this.press([...TYPED]));
    }
    await this.run('workbench.action.revertAndCloseActiveEditor');
    return typed;
  }

  /** Accepts the first open terms in annotation mode. */
  async decide(): Promise<Burst> {
    const before = await this.progress();
    await this.run('cursorTop');
    await this.run('referent.toggleMode');
    const burst = await this.press(new Array<string>(DECISIONS_PER_BURST).fill('1'));
    await this.run('referent.toggleMode');
    const lines = readFileSync(this.file + SIDECAR_SUFFIX, 'utf8')
      .trim()
      .split('\n');
    assert.equal(
      lines.length - 1,
      before.decided + DECISIONS_PER_BURST,
      'Not all decisions were saved',
    );
    return burst;
  }

  /** Replaces a word of the saved text through the find widget, saves, and returns the number of edits. */
  async replaceAll(count: number): Promise<number> {
    const { word, times } = wordFound(readFileSync(this.file, 'utf8'), count);
    const find = { searchString: `\\b${word}\\b`, replaceString: 'REPLACED', isRegex: true };
    await this.run('editor.actions.findWithArgs', find);
    await this.workbench.page.locator('.matchesCount', { hasText: `of ${times}` }).waitFor();
    await this.workbench.page.getByRole('button', { name: /^Replace All/ }).click();
    await this.quiet();
    await this.save();
    assert.equal(readFileSync(this.file, 'utf8').split('REPLACED').length - 1, times);
    return times;
  }

  async undo(): Promise<void> {
    await this.run('workbench.action.focusActiveEditorGroup');
    await this.run('undo');
    await this.workbench.page.locator('.tab.dirty').waitFor();
    await this.quiet();
  }

  async save(): Promise<void> {
    await this.run('workbench.action.files.save');
    await this.quiet();
  }

  async run(command: string, argument?: unknown): Promise<void> {
    await this.probe.ask({ command, argument });
  }

  /** Waits until the host and its workers have nothing left to do. Returns the host's time until then. */
  async quiet(): Promise<Time> {
    let last = await this.sample();
    const first = last;
    const deadline = Date.now() + MAX_WAIT_MS;
    for (let quietSince = Date.now(); Date.now() - quietSince < QUIET_MS;) {
      assert.ok(Date.now() < deadline, 'The extension host does not come to rest');
      await delay(POLL_MS);
      const next = await this.sample();
      const areWorkersBusy = next.jobs > 0 || next.processMs - last.processMs > WORKING_MS;
      if (next.busy.processor - last.busy.processor > NOTICEABLE_MS || areWorkersBusy) {
        quietSince = Date.now();
      }
      last = next;
    }
    return combine([minus(last.busy, first.busy)], ([ms]) => Math.max(0, ms));
  }

  /** Blocks the host on purpose. A probe that missed this would report no block of ours either. */
  async checkProbe(): Promise<void> {
    await this.takeBlocks();
    await this.probe.ask({ blockMs: TRIAL_BLOCK_MS });
    const { clock } = combine(await this.takeBlocks(), longest);
    assert.ok(clock >= TRIAL_BLOCK_MS, `The probe took ${TRIAL_BLOCK_MS} ms for ${clock} ms`);
  }

  /** Measures what the probe itself costs the host, which is subtracted from every figure. */
  async calibrate(): Promise<void> {
    const idle = Array.from({ length: 20 }, () => () => delay(POLL_MS));
    const times = await this.timeEach(idle);
    this.perSample = combine(times, median);
  }

  private async press(keys: string[]): Promise<Burst> {
    return { keys: await this.timeKeys(keys), after: await this.quiet() };
  }

  private async timeKeys(keys: string[]): Promise<Time[]> {
    await delay(2 * POLL_MS);
    const press = (key: string) => {
      const [least, most] = /[a-z]/.test(key) ? AFTER_LETTER_MS : AFTER_WORD_MS;
      const gap = delay(least + this.random() * (most - least));
      return Promise.all([this.workbench.page.keyboard.press(key), gap]);
    };
    return this.timeEach(keys.map((key) => () => press(key)));
  }

  private async timeEach(actions: (() => unknown)[]): Promise<Time[]> {
    const times: Time[] = [];
    let last = await this.sample();
    for (const action of actions) {
      await action();
      const next = await this.sample();
      times.push(minus(next.busy, last.busy));
      last = next;
    }
    return times;
  }

  async sample(): Promise<Sample> {
    const sample = await this.probe.ask('sample');
    this.blocks.push(...sample.blocks);
    this.probing = combine([this.probing, this.perSample], sum);
    return { ...sample, busy: minus(sample.busy, this.probing) };
  }

  private async progress(): Promise<{ decided: number; total: number }> {
    const item = this.workbench.page.locator('.statusbar-item', { hasText: 'decided' });
    const shown = (await item.innerText()).replaceAll(',', '');
    const [decided, total] = shown.match(/\d+/g)?.map(Number) ?? [];
    return { decided, total };
  }
}
