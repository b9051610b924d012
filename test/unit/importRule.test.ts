import assert from 'node:assert/strict';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { root } from '../../scripts/lib/paths';

// The project's own configuration, less the type information, which needs files on disk.
const eslint = new ESLint({ cwd: root, overrideConfig: typescript.configs.disableTypeChecked });

async function complaints(filePath, code) {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, { filePath });
  assert.equal(fatalErrorCount, 0);
  return messages.filter(({ ruleId }) => ruleId === 'referent/imports').map((m) => m.message);
}

describe('the import rule', function () {
  this.timeout(120_000);

  const allowed = [
    ['src/kb/a.ts', "import '../text/span';"],
    ['src/kb/readers/a.ts', "import '../ids';"],
    ['src/kb/a.ts', "import './formats/obo';"],
    ['src/kb/a.ts', "import 'node:fs';"],
    ['src/extension/a.ts', "import 'vscode'; import '../project/config';"],
  ];
  for (const [file, code] of allowed) {
    it(`allows ${code} in ${file}`, async () => {
      assert.deepEqual(await complaints(file, code), []);
    });
  }

  const refused = [
    ['src/text/a.ts', "import '../model/mention';", /only from these folders of src: text\.$/],
    ['src/kb/readers/a.ts', "import type { A } from '../../match/a';", /src\/kb may import only/],
    ['src/kb/a.ts', "export * from '../link/a';", /src\/kb may import only/],
    ['src/kb/a.ts', "export { a } from '../link/a';", /src\/kb may import only/],
    ['src/kb/a.ts', "void import('../cli/main');", /src\/kb may import only/],
    ['src/kb/a.ts', "type A = import('../cli/main').A;", /src\/kb may import only/],
    ['src/cli/a.ts', "import '../../test/support/cli';", /src\/cli may import only/],
    ['src/dashboard/page/a.tsx', "import '../../extension/a';", /src\/dashboard may import only/],
    ['src/workspace/a.ts', "import type { Uri } from 'vscode';", /Only src\/extension/],
    ['src/other/a.ts', "import '../text/span';", /not in the list of folders/],
  ] as const;
  for (const [file, code, message] of refused) {
    it(`refuses ${code} in ${file}`, async () => {
      assert.match((await complaints(file, code)).join('\n'), message);
    });
  }
});
