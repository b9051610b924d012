import { Command, CommanderError, type Option } from 'commander';
import { InputError } from '../util/problems';
import { agreementCommand } from './agreement';
import { annotateCommand } from './annotate';
import { assignCommand } from './assign';
import { clustersCommand } from './clusters';
import { EXIT, UsageError, usageOf } from './command';
import { conceptsCommand } from './concepts';
import { convertCommand } from './convert';
import { evaluateCommand } from './evaluate';
import { fetchCommand } from './fetch';
import { fetchNamesCommand } from './fetchNames';
import { importSemixCommand } from './importSemix';
import { kbCommand } from './kb';
import { queryCommand } from './query';
import { runsCommand } from './runs';
import { statusCommand } from './status';
import { OutputClosed, print, watchStdout } from './stdout';
import { Terminal } from './terminal';
import { trustCommand } from './trust';

/** Set by the build. */
declare const VERSION: string;

const COMMANDS = [
  annotateCommand,
  evaluateCommand,
  runsCommand,
  clustersCommand,
  assignCommand,
  statusCommand,
  agreementCommand,
  convertCommand,
  kbCommand,
  queryCommand,
  conceptsCommand,
  fetchCommand,
  fetchNamesCommand,
  trustCommand,
  importSemixCommand,
];

function createProgram(): Command {
  const program = new Command('referent')
    .usage('COMMAND [options]')
    .version(VERSION, '--version', 'print the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [COMMAND]', "Show a command's options")
    .enablePositionalOptions()
    .showHelpAfterError()
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ writeOut: print, writeErr: (text) => terminal.say(text.trimEnd()) })
    .exitOverride();
  COMMANDS.forEach((addCommand) => addCommand(program, terminal));
  return program;
}

/** commander takes any word for a value, so `-o --overwrite` would write a file of that name. */
function refuseOptionAsValue(options: readonly Option[], args: string[]): void {
  const words = args.includes('--') ? args.slice(0, args.indexOf('--') + 1) : args;
  for (const [index, word] of words.entries()) {
    const option = options.find(({ long, short }) => word === long || word === short);
    const next = words[index + 1] ?? '';
    if (option?.required && next.startsWith('-') && next !== '-') {
      throw new UsageError(
        `${word} needs a value; if it is "${next}", write ${option.long}=${next}`,
      );
    }
  }
}

async function main(args: string[]): Promise<void> {
  const program = createProgram();
  const command = program.commands.find((candidate) => candidate.name() === args[0]);
  try {
    // Help is shown whatever else is wrong with the line.
    if (command && args.some((word) => word === '--help' || word === '-h')) {
      command.help();
    }
    refuseOptionAsValue(command?.options ?? [], args);
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof UsageError && command) {
      terminal.say(`error: ${error.message}\n${usageOf(command)}`);
    } else if (error instanceof UsageError || error instanceof InputError) {
      terminal.say(`error: ${error.message}`);
    } else if (!(error instanceof CommanderError)) {
      throw error;
    }
    // commander also throws after it has printed the help or the version.
    const isDone = error instanceof CommanderError && error.exitCode === 0;
    process.exitCode = isDone ? EXIT.done : EXIT.badInput;
  } finally {
    terminal.finish();
  }
}

/** Node would exit with 1 on an uncaught error, which scripts take for a low score. */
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
// With `2>&1 | head`, stderr is closed early too.
process.stderr.on('error', () => undefined);
watchStdout((error) => {
  terminal.say(`error: cannot write the output: ${error.message}`);
  process.exit(EXIT.badInput);
});
main(process.argv.slice(2)).catch(endWith);
