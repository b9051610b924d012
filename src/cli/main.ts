import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../util/problems';
import { agreementCommand } from './agreement';
import { annotateCommand } from './annotate';
import { clustersCommand } from './clusters';
import { EXIT, UsageError, type Command } from './command';
import { conceptsCommand } from './concepts';
import { convertCommand } from './convert';
import { evaluateCommand } from './evaluate';
import { fetchCommand } from './fetch';
import { importSemixCommand } from './importSemix';
import { kbCommand } from './kb';
import { queryCommand } from './query';
import { OutputClosed, print, watchStdout } from './stdout';
import { Terminal } from './terminal';
import { trustCommand } from './trust';

const COMMANDS = [
  annotateCommand,
  evaluateCommand,
  clustersCommand,
  agreementCommand,
  convertCommand,
  kbCommand,
  queryCommand,
  conceptsCommand,
  fetchCommand,
  trustCommand,
  importSemixCommand,
];

function overview(): string {
  const lines = COMMANDS.map(({ name, summary }) => `  ${name.padEnd(14)}${summary}`);
  return ['Usage: referent COMMAND [--help]', '', ...lines].join('\n');
}

function version(): string {
  const manifest = readFileSync(join(__dirname, '..', 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

function usageOf({ name, usage }: Command): string {
  return `Usage: referent ${name} ${usage}`;
}

function helpOf(command: Command): string {
  const options = command.help.map((line) => `  ${line}`);
  return [`${command.summary}.`, '', usageOf(command), '', ...options].join('\n');
}

async function main([name, ...args]: string[]): Promise<number> {
  const command = COMMANDS.find((candidate) => candidate.name === name);
  const asksForHelp = [name, ...args].some((arg) => arg === '--help' || arg === '-h');
  if (name === '--version' || asksForHelp) {
    const help = command ? helpOf(command) : overview();
    print(`${asksForHelp ? help : version()}\n`);
    return EXIT.done;
  }
  if (!command) {
    terminal.say(
      name === undefined ? overview() : `error: unknown command "${name}"\n${overview()}`,
    );
    return EXIT.badInput;
  }
  try {
    return await command.run(args, terminal);
  } catch (error) {
    if (error instanceof UsageError) {
      terminal.say(`error: ${error.message}\n${usageOf(command)}`);
    } else if (error instanceof InputError) {
      terminal.say(`error: ${error.message}`);
    } else {
      throw error;
    }
    return EXIT.badInput;
  } finally {
    terminal.finish();
  }
}

/** Left to Node, a fault would exit with 1, which scripts take for a low score. */
function endWith(error: unknown): never {
  if (error instanceof OutputClosed) {
    process.exit(EXIT.done);
  }
  const details = error instanceof Error ? error.stack : String(error);
  terminal.say(
    `error: this is a fault in Referent, not in your input. Please report it.\n${details}`,
  );
  process.exit(EXIT.fault);
}

const terminal = new Terminal();
process.on('uncaughtException', endWith);
// With `2>&1 | head`, nobody is left to read the messages either.
process.stderr.on('error', () => undefined);
watchStdout((error) => {
  terminal.say(`error: cannot write the output: ${error.message}`);
  process.exit(EXIT.badInput);
});
main(process.argv.slice(2)).then((code) => (process.exitCode = code), endWith);
