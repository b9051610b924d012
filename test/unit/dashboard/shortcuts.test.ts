import assert from 'node:assert/strict';
import { shortcutOf } from '../../../src/dashboard/shortcuts';

describe('a shortcut', () => {
  for (const [layout, key, code, expected, shiftKey = false] of [
    ['Russian', 'с', 'KeyC', 'c'],
    ['Russian with Caps Lock', 'Я', 'KeyZ', 'z'],
    ['Russian', '.', 'Slash', '/'],
    ['Greek', 'ς', 'KeyW', 'w'],
    ['Hindi', 'ै', 'KeyW', 'w'],
    ['German', 'z', 'KeyY', 'z'],
    ['German', '/', 'Digit7', '/', true],
    ['French', '&', 'Digit1', '1'],
    ['Turkish F', 'ğ', 'KeyE', 'ğ'],
    ['Dvorak', ',', 'KeyW', ','],
    ['English', '!', 'Digit1', '!', true],
    ['the number pad', '3', 'Numpad3', '3'],
    ['the number pad without Num Lock', 'End', 'Numpad1', 'End'],
  ]) {
    it(`is ${expected} for ${key} in ${layout}`, () =>
      assert.equal(shortcutOf({ key, code, shiftKey }), expected));
  }
});
