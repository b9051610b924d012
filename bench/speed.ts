// Measures speed beside the peers: npm run bench -- DATA_FOLDER [NAME...]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { build } from '../scripts/build';
import { isWindows } from '../scripts/lib/paths';
import { atExit, runScript } from '../scripts/lib/process';
import { BENCHMARKS } from './speed/benchmarks';

/**
 * In a process of its own, as what one benchmark leaves in memory would count in the peaks of the
 * next. And in a session of its own, whose priority it may lower.
 */
async function meetsBudgets(name: string, data: string): Promise<boolean> {
  const script = path.join(__dirname, 'speed', 'runOne.ts');
  const child = spawn(process.execPath, ['--import', 'tsx', script, name, data], {
    detached: !isWindows,
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  const withdraw = atExit(() => child.kill());
  await once(child, 'exit');
  withdraw();
  return child.exitCode === 0;
}

runScript(async () => {
  const [folder, ...asked] = process.argv.slice(2);
  // npm moves to the root of the repository, and notes where the user was.
  const data = path.resolve(process.env.INIT_CWD ?? '.', folder ?? '');
  const known = Object.keys(BENCHMARKS);
  if (!folder || !existsSync(data) || asked.some((name) => !known.includes(name))) {
    throw new Error(`Usage: npm run bench -- DATA_FOLDER [${known.join(' | ')}]...`);
  }
  await build();
  console.log('| Work | Referent | Beside | Ratio | Budget |\n| --- | --- | --- | --- | --- |');
  for (const name of asked.length > 0 ? asked : known) {
    if (!(await meetsBudgets(name, data))) {
      process.exitCode = 1;
    }
  }
});
