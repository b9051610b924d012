import { parseArgs, type ParseArgsConfig } from 'node:util';
import { messageOf } from '../util/problems';
import type { Terminal } from './terminal';

export const EXIT = { done: 0, underThreshold: 1, badInput: 2, fault: 3 } as const;

export interface Command {
  name: string;
  summary: string;
  /** What follows the command's name. */
  usage: string;
  /** One line for each option. */
  help: string[];
  /** Writes results to stdout. The terminal sends progress and problems to stderr. */
  run: (args: string[], terminal: Terminal) => Promise<number>;
}

/** The command line itself is wrong. The user is shown the command's usage. */
export class UsageError extends Error {}

export function parseOptions<Options extends ParseArgsConfig['options']>(
  args: string[],
  options: Options,
) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(messageOf(error).split('. To specify')[0]);
  }
}
