import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { checkWellFormed } from '../../src/io/xml';
import { mentionsInMarkup } from '../../src/model/xmlMentions';
import { referent } from '../support/cli';
import { locate } from '../support/data';
import { makeFolder } from '../support/workspace';

describe("CRAFT's JATS articles", () => {
  it('get their cells marked in copies that are otherwise the same', () => {
    const [folder, out] = [locate('craft/jats'), makeFolder()];
    const options = ['--kb', locate('craft/CL.obo.zip'), '--to', 'tei', '-o', out];
    assert.equal(referent(['annotate', folder, ...options]).status, 0);
    assert.deepEqual(readdirSync(out), readdirSync(folder));
    for (const name of readdirSync(folder)) {
      const [source, copy] = [folder, out].map((one) => readFileSync(path.join(one, name), 'utf8'));
      const withoutMarks = (xml) => xml.replace(/<\/?named-content[^>]*>/g, '');
      checkWellFormed(name, copy);
      assert.equal(withoutMarks(copy), withoutMarks(source));
      assert.notEqual(mentionsInMarkup(copy).length, 0);
      assert.doesNotMatch(
        copy.slice(copy.indexOf('<ref-list'), copy.indexOf('</ref-list')),
        /vocab-term/,
      );
    }
  });
});
