// The process in which the unit, UI and data suites run.
import { requestedTestRun, runMocha } from './testRun';

// An explicit exit also ends any workbench that a failed test left open.
void runMocha(requestedTestRun()).then(() => process.stdout.write('', () => process.exit(0)));
