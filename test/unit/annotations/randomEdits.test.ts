// The oracle gives each character a number, and knows nothing of spans, quotes or contexts.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decided, reopened, save } from '../../support/annotations';

const WORDS = ['gout', 'gout', 'go', 'out', 'lung cancer', '😀', 'é𝒳'];
const word = fc.constantFrom(...WORDS);
const gap = fc.constantFrom(' ', ' ', ', ', '\n');
const start = fc.array(fc.tuple(word, fc.boolean(), gap), { minLength: 2, maxLength: 25 });
const place = { at: fc.nat(500), length: fc.nat(12) };
const typed = fc.oneof(word, gap, fc.constantFrom('', '', 't', 'gout '));
const action = fc.oneof(
  { weight: 6, arbitrary: fc.record({ kind: fc.constant('replace'), ...place, text: typed }) },
  fc.record({ kind: fc.constant('move'), ...place, to: fc.nat(500) }),
  fc.record({ kind: fc.constant('replaceAll'), old: word, text: typed }),
  fc.record({ kind: fc.constantFrom('undo', 'save', 'reopen', 'lineEndings') }),
);

class Editor {
  characters = [];
  count = 0;
  undoStack = [];

  constructor(public file) {
    this.characters = this.numbered(file.currentText);
    this.firstNew = this.count;
    this.own = new Map(file.mentions().map(({ link, spans }) => [link.ids[0], this.under(spans)]));
    /** Those whose characters, and the ones next to them, no edit has reached. */
    this.untouched = new Set(this.own.keys());
  }

  /** A line break is one character, however it is written. */
  numbered(text) {
    return Array.from(text, (value) => ({ value, number: this.count++ }));
  }

  lineBreak = '\n';
  textOf(characters) {
    return characters.map(({ value }) => (value === '\n' ? this.lineBreak : value)).join('');
  }

  offsetOf(index) {
    return this.textOf(this.characters.slice(0, index)).length;
  }

  under([{ start, end }]) {
    let offset = 0;
    return this.characters.filter((character) => {
      const at = offset;
      offset += this.textOf([character]).length;
      return at >= start && at < end;
    });
  }

  splice(from, to, written) {
    const reached = this.characters.slice(Math.max(0, from - 1), to + 1);
    for (const [id, own] of this.own) {
      if (own.some((character) => reached.includes(character))) {
        this.untouched.delete(id);
      }
    }
    const edit = { start: this.offsetOf(from), end: this.offsetOf(to), text: this.textOf(written) };
    this.characters = this.characters.toSpliced(from, to - from, ...written);
    return edit;
  }

  editsFor({ kind, at, length, text, to, old }) {
    const from = at % (this.characters.length + 1);
    const end = Math.min(from + length, this.characters.length);
    if (kind === 'replace') {
      return [this.splice(from, end, this.numbered(text))];
    }
    if (kind === 'move') {
      const moved = this.characters.slice(from, end).map(({ value }) => value);
      const cut = this.splice(from, end, []);
      const target = to % (this.characters.length + 1);
      return [cut, this.splice(target, target, this.numbered(moved.join('')))];
    }
    if (kind === 'lineEndings') {
      this.lineBreak = this.lineBreak === '\n' ? '\r\n' : '\n';
      return [{ start: 0, end: this.file.currentText.length, text: this.textOf(this.characters) }];
    }
    const edits = [];
    const size = Array.from(old).length;
    for (let index = this.characters.length - size; index >= 0; index--) {
      if (this.textOf(this.characters.slice(index, index + size)) === old) {
        edits.push(this.splice(index, index + size, this.numbered(text)));
        index -= size - 1;
      }
    }
    return edits;
  }

  edit(step) {
    const { characters, lineBreak } = this;
    const before = { characters, lineBreak, places: this.places() };
    const edits = this.editsFor(step);
    if (edits.length > 0) {
      this.undoStack.push(before);
      this.file.edit(edits);
    }
  }

  undo() {
    const { places, ...before } = this.undoStack.pop();
    Object.assign(this, before);
    const text = this.textOf(this.characters);
    this.file.restore([{ start: 0, end: this.file.currentText.length, text }]);
    const now = this.places();
    places.forEach((spans, id) => assert.deepEqual(now.get(id), spans, `${id} after undo`));
  }

  places() {
    return new Map(this.file.mentions().map(({ link, spans }) => [link.ids[0], spans]));
  }

  check() {
    assert.equal(this.file.currentText, this.textOf(this.characters));
    const stored = this.file.stored.map(({ record }) => record.mention.link.ids[0]);
    assert.deepEqual(stored.sort(), [...this.own.keys()].sort());
    const places = this.places();
    for (const id of this.untouched) {
      assert.deepEqual(places.has(id) && this.under(places.get(id)), this.own.get(id), id);
    }
    for (const [id, spans] of places) {
      const [under, own] = [this.under(spans), this.own.get(id)];
      assert.equal(this.textOf(under).replace(/\s+/g, ' '), this.textOf(own));
      const isTwin = under.every((one) => one.number < this.firstNew && !own.includes(one));
      assert.ok(!isTwin, `${id} is on words that were there beside its own`);
    }
  }
}

async function play(words, steps) {
  const source = words.map(([text, isDecided, after]) => (isDecided ? `[${text}]` : text) + after);
  const editor = new Editor(await decided(source.join('')));
  for (const step of steps) {
    if (step.kind === 'save' || step.kind === 'reopen') {
      await save(editor.file);
    } else if (step.kind !== 'undo') {
      editor.edit(step);
    } else if (editor.undoStack.length > 0) {
      editor.undo();
    }
    if (step.kind === 'reopen') {
      editor.file = await reopened(editor.file);
      editor.undoStack = [];
    }
    editor.check();
  }
  while (editor.undoStack.length > 0) {
    editor.undo();
    editor.check();
  }
}

describe('random edits', () => {
  it('lose no decision, put none on other words, and are all undone', async () => {
    const steps = fc.array(action, { maxLength: 25, size: 'max' });
    await fc.assert(fc.asyncProperty(start, steps, play), {
      seed: 4,
      numRuns: 300,
    });
  });
});
