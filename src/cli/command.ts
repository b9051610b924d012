// Declares commands for commander. One declaration gives an option its parsing, help and type.
import { Option, type Command } from 'commander';
import type { Terminal } from './terminal';

export const EXIT = { done: 0, underThreshold: 1, badInput: 2, fault: 3 } as const;

/** The command line itself is wrong. The user is shown the command's usage. */
export class UsageError extends Error {}

/** `valueType` is never set. It only tells the compiler what the option's value is. */
type TypedOption<Value> = Option & { valueType?: Value };

/** The values of some options, under the options' keys. */
export type Flags<Options> = {
  [Key in keyof Options]?: Options[Key] extends TypedOption<infer Value> ? Value : never;
};

export function flag(name: string, help: string): TypedOption<boolean> {
  return new Option(name, help);
}

/** An option with a value. If it is given twice, the last value counts. */
export function single<Value = string>(
  name: string,
  help: string,
  parse = (written: string) => written as Value,
): TypedOption<Value> {
  return new Option(name, help).argParser((written) => parse(written));
}

/** An option whose values are collected in a list. */
export function repeatable<Value = string>(
  name: string,
  help: string,
  parse = (written: string) => written as Value,
): TypedOption<Value[]> {
  return new Option(name, `${help}; repeatable`).argParser<Value[]>((written, previous = []) => [
    ...previous,
    parse(written),
  ]);
}

/** Returns a parser that accepts one of `names`, in any case. */
export function oneOf<const Name extends string>(option: string, names: readonly Name[]) {
  return (written: string): Name => {
    const name =
      names.find((candidate) => candidate === written) ??
      names.find((candidate) => candidate.toLowerCase() === written.toLowerCase());
    if (name === undefined) {
      throw new UsageError(`${option} must be one of ${names.join(', ')}, not "${written}"`);
    }
    return name;
  };
}

export function wholeNumber(option: string, least: number, most: number) {
  return (written: string): number => {
    if (!/^\d+$/.test(written) || Number(written) < least || Number(written) > most) {
      throw new UsageError(
        `${option} takes a whole number from ${least} to ${most}, not "${written}"`,
      );
    }
    return Number(written);
  };
}

interface Declaration<Options> {
  name: string;
  summary: string;
  /** What follows the command's name. */
  usage: string;
  /** Explains the arguments, below the summary in the command's help. */
  details?: string;
  options: Options;
  /** Writes results to stdout, and progress and problems to the terminal. May return an exit code. */
  run(args: string[], flags: Flags<Options>, terminal: Terminal): Promise<number | void>;
}

/** The lines that follow a usage error. */
export function usageOf(command: Command): string {
  const start = `referent ${command.name()}`;
  return `Usage: ${start} ${command.usage()}\nFor the options, run "${start} --help".`;
}

/** Returns a function that adds the command to a program. */
export function defineCommand<Options extends Record<string, Option>>(
  declaration: Declaration<Options>,
) {
  const { name, summary, usage, details, options } = declaration;
  return (program: Command, terminal: Terminal): void => {
    const command = program
      .command(name)
      .summary(summary)
      .description(details ? `${summary}.\n\n${details}` : `${summary}.`)
      .usage(usage)
      .allowExcessArguments();
    command.showHelpAfterError(usageOf(command));
    Object.values(options).forEach((option) => command.addOption(option));
    command.action(async () => {
      const given = Object.entries(options)
        .map(([key, option]) => [key, command.getOptionValue(option.attributeName()) as unknown])
        .filter(([, value]) => value !== undefined);
      const flags = Object.fromEntries(given) as Flags<Options>;
      process.exitCode = (await declaration.run(command.args, flags, terminal)) ?? EXIT.done;
    });
  };
}
