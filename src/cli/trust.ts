import { join } from 'node:path';
import { readConfig } from '../workspace/config/config';
import { CONFIG_FILE } from '../workspace/config/names';
import {
  describePermission,
  permissionsOf,
  readConsents,
  setConsent,
} from '../workspace/trust/trust';
import { defineCommand, flag, UsageError } from './command';
import { print } from './stdout';
import type { Terminal } from './terminal';

export const trustCommand = defineCommand({
  name: 'trust',
  summary:
    'Let a project run the commands and contact the addresses that its referent.json names now',
  usage: '[FOLDER] [--withdraw | --list]',
  details: 'FOLDER holds the referent.json; by default this folder.',
  options: {
    withdraw: flag('--withdraw', "end the project's consent"),
    list: flag('--list', 'show what you have agreed to, for all projects'),
  },

  async run(folders, flags, terminal) {
    if (folders.length > 1 || (flags.list && (flags.withdraw || folders.length > 0))) {
      throw new UsageError(flags.list ? '--list takes nothing else' : 'name one FOLDER');
    }
    const [folder = '.'] = folders;
    const action = flags.withdraw ? withdraw : grant;
    const lines = await (flags.list ? list() : action(folder, terminal));
    print(lines.map((line) => `${line}\n`).join(''));
  },
});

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
    ? ended.map(
        ({ purpose, target }) =>
          `The project may no longer ${purpose === 'command' ? 'run' : 'contact'} ${target}.`,
      )
    : ['You had agreed to nothing for a project in that folder.'];
}

async function list(): Promise<string[]> {
  const consents = await readConsents();
  return consents.map(({ project, purpose, target }) => [project, purpose, target].join('\t'));
}
