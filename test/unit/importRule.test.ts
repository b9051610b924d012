import assert from 'node:assert/strict';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { root } from '../../scripts/lib/paths';

// The project's own configuration, less the type information, which needs files on disk.
const eslint = new ESLint({ cwd: root, overrideConfig: typescript.configs.disableTypeChecked });

async function complaints(filePath, code) {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, { filePath });
  assert.equal(fatalErrorCount, 0);
  return messages.filter(({ ruleId }) => /imports$/.test(ruleId ?? '')).map((m) => m.message);
}

describe('the import rule', function () {
  this.timeout(120_000);

  const allowed = [
    ['src/kb/a.ts', "import '../text/span';"],
    ['src/kb/readers/a.ts', "import '../ids';"],
    ['src/kb/a.ts', "import './formats/obo';"],
    ['src/kb/a.ts', "import { readFile } from 'node:fs/promises';"],
    ['src/io/a.ts', "import { writeFile } from 'node:fs/promises';"],
    ['src/workspace/tasks/a.ts', "import '../config/config';"],
    ['src/extension/state/a.ts', "import '../ui/messages';"],
    ['src/extension/features/a/a.ts', "import './b'; import '../../state/b';"],
    ['src/extension/a.ts', "import 'vscode'; import './features/a/b';"],
  ];
  for (const [file, code] of allowed) {
    it(`allows ${code} in ${file}`, async () => {
      assert.deepEqual(await complaints(file, code), []);
    });
  }

  const refused = [
    ['src/text/a.ts', "import '../model/mention';", /src\/text may import only/],
    ['src/kb/readers/a.ts', "import type { A } from '../../match/a';", /src\/kb may import only/],
    ['src/kb/a.ts', "export * from '../link/a';", /src\/kb may import only/],
    ['src/kb/a.ts', "export { a } from '../link/a';", /src\/kb may import only/],
    ['src/kb/a.ts', "void import('../cli/main');", /src\/kb may import only/],
    ['src/kb/a.ts', "type A = import('../cli/main').A;", /src\/kb may import only/],
    ['src/cli/a.ts', "import '../../test/support/cli';", /src\/cli may import only/],
    ['src/dashboard/page/a.tsx', "import '../../extension/a';", /src\/dashboard may import only/],
    ['src/workspace/config/a.ts', "import '../tasks/b';", /src\/workspace\/config may import only/],
    ['src/extension/ui/a.ts', "import '../state/b';", /src\/extension\/ui may import only/],
    ['src/extension/state/a.ts', "import '../features/a/b';", /extension\/state may import only/],
    ['src/extension/features/a/a.ts', "import '../b/b';", /A feature may not import another/],
    ['src/util/problems.ts', "import './problems';", /Import cycle/],
    [
      'src/workspace/config/names.ts',
      "import type { A } from './nearestConfig';",
      /Import cycle: \S+names.ts -> \S+nearestConfig.ts -> .*names.ts\.$/,
    ],
    ['src/kb/a.ts', "import { rm } from 'node:fs/promises';", /Only src\/io writes files/],
    ['src/kb/a.ts', "import * as fs from 'node:fs';", /Only src\/io writes files/],
    ['src/worker/a.ts', "import type { Uri } from 'vscode';", /Only src\/extension/],
    ['src/other/a.ts', "import '../text/span';", /in none of the layers/],
  ] as const;
  for (const [file, code, message] of refused) {
    it(`refuses ${code} in ${file}`, async () => {
      assert.match((await complaints(file, code)).join('\n'), message);
    });
  }
});
