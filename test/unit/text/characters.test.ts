import assert from 'node:assert/strict';
import { kindOf, plainLetters } from '../../../src/text/characters';

describe('the fast path for ASCII', () => {
  it('treats each printable character as the Unicode rules treat its full-width form', () => {
    for (let unit = 0x21; unit < 0x7f; unit++) {
      const [narrow, wide] = [unit, unit + 0xfee0].map((code) => String.fromCharCode(code));
      assert.deepEqual([kindOf(narrow), plainLetters(narrow)], [kindOf(wide), plainLetters(wide)]);
    }
  });
});
