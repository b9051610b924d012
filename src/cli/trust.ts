import { join } from 'node:path';
import { readConfig } from '../workspace/config/config';
import { CONFIG_FILE } from '../workspace/config/names';
import {
  describePermission,
  permissionsOf,
  readConsents,
  setConsent,
} from '../workspace/trust/trust';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import { print } from './stdout';
import type { Terminal } from './terminal';

export const TRUST_OPTIONS = { trust: { type: 'boolean' } } as const;

export const TRUST_HELP = [
  '--trust          for this run, let the project contact the addresses in its referent.json',
];

export const trustCommand: Command = {
  name: 'trust',
  summary: 'Let a project contact the addresses that its referent.json names now',
  usage: '[FOLDER] [--withdraw | --list]',
  help: [
    'FOLDER           the folder that holds the referent.json; by default this one',
    "--withdraw       end the project's consent",
    '--list           show what you have agreed to, for all projects',
  ],

  async run(args, terminal) {
    const { values, positionals } = parseOptions(args, {
      withdraw: { type: 'boolean' },
      list: { type: 'boolean' },
    });
    if (positionals.length > 1 || (values.list && args.length > 1)) {
      throw new UsageError(values.list ? '--list takes nothing else' : 'name one FOLDER');
    }
    const [folder = '.'] = positionals;
    const action = values.withdraw ? withdraw : grant;
    const lines = await (values.list ? list() : action(folder, terminal));
    print(lines.map((line) => `${line}\n`).join(''));
    return EXIT.done;
  },
};

async function grant(folder: string, { report }: Terminal): Promise<string[]> {
  const { vocabulary } = await readConfig(join(folder, CONFIG_FILE), report);
  const permissions = permissionsOf(vocabulary);
  await setConsent(folder, permissions);
  return permissions.length > 0
    ? permissions.map((permission) => `The project may now ${describePermission(permission)}.`)
    : ['The project asks for nothing that needs your consent.'];
}

async function withdraw(folder: string): Promise<string[]> {
  const ended = await setConsent(folder, []);
  return ended.length > 0
    ? ended.map(({ target }) => `The project may no longer contact ${target}.`)
    : ['You had agreed to nothing for a project in that folder.'];
}

async function list(): Promise<string[]> {
  const consents = await readConsents();
  return consents.map(({ project, purpose, target }) => [project, purpose, target].join('\t'));
}
