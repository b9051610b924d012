// VS Code calls `run` inside the extension host.
import { appendFileSync } from 'node:fs';
import { format, inspect } from 'node:util';
import Mocha from 'mocha';
import { requestedTestRun, runMocha } from '../../scripts/lib/testRun';

/** Through a file, because not every editor passes its extension host's console on. */
function report(...args: unknown[]): void {
  appendFileSync(process.env.REFERENT_TEST_REPORT!, `${format(...args)}\n`);
}

export async function run(): Promise<void> {
  Mocha.reporters.Base.consoleLog = report;
  const results = await runMocha(requestedTestRun()).catch((error: unknown) => {
    report('%s', inspect(error));
    throw error;
  });
  const failed = results.filter(({ hasPassed }) => !hasPassed).length;
  if (failed > 0) {
    throw new Error(`${failed} host tests failed.`);
  }
}
