// A project may be cloned from anyone, so its commands are run and its addresses contacted only
// with consent.
import { dirname, join, resolve } from 'node:path';
import * as v from 'valibot';
import { nonEmptyString } from '../../io/json';
import { InputError } from '../../util/problems';
import { followLinks } from '../../io/files';
import { addressFault } from '../../io/http';
import type { Service } from '../../kb/settings';
import {
  serviceSourcesOf,
  type LinkerSettings,
  type TrustSettings,
} from '../config/linkerSettings';
import type { SuggesterSettings } from '../config/suggesterSettings';
import { editRecords, readRecords } from '../../io/lineFile';
import { userFolder } from '../../io/userFolders';

const TRUST_FORMAT = { format: 'referent-trust', version: 1 };

/** For each purpose that needs consent, what the user is told it does. */
const PURPOSES = {
  embeddings: 'send the words of mentions and the labels of their candidates to',
  suggester: 'send whole texts to',
  chat: 'send the passages around open terms, and their candidates, to',
  reconciliation: 'send the words that you search for, and the ids that you look up, to',
  command: 'run the command',
};

/** Consent for one purpose does not cover another, which may send more. */
export interface Permission {
  purpose: keyof typeof PURPOSES;
  /** The scheme, host and port of an address, or a command in quotes. */
  target: string;
}

/** One line of the trust file. Users' files depend on these keys. */
const consentSchema = v.object({
  project: nonEmptyString,
  purpose: nonEmptyString,
  target: nonEmptyString,
});

export type Consent = v.InferOutput<typeof consentSchema>;

export function trustFile(): string {
  return resolve(process.env.REFERENT_TRUST_FILE || join(userFolder('config'), 'trust.jsonl'));
}

export function permissionFor(purpose: Permission['purpose'], address: string): Permission {
  return { purpose, target: new URL(address).origin };
}

export function permissionForCommand(command: string | string[]): Permission {
  // The user must see all that will run, so line breaks and invisible characters are escaped.
  const target = JSON.stringify(command).replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
  return { purpose: 'command', target };
}

/** The permissions that a project needs, each once. */
export function permissionsOf(settings: LinkerSettings): Permission[] {
  const all = [
    permissionOfEmbeddings(settings),
    ...serviceSourcesOf(settings).map(({ service }) => permissionOfService(service)),
    ...(settings.suggesters ?? []).map(permissionOfSuggester),
  ].filter((permission) => permission !== undefined);
  return [...new Map(all.map((one) => [describePermission(one), one])).values()];
}

/** An address that cannot be contacted needs none. */
export function permissionOfEmbeddings({ linking }: LinkerSettings): Permission | undefined {
  const address = linking?.embeddings?.url;
  return address && !addressFault(address) ? permissionFor('embeddings', address) : undefined;
}

export function permissionOfService({ url }: Service): Permission {
  return permissionFor('reconciliation', url);
}

/** A file needs none. */
export function permissionOfSuggester(suggester: SuggesterSettings): Permission | undefined {
  if (suggester.kind === 'command') {
    return permissionForCommand(suggester.command);
  }
  return suggester.kind === 'path'
    ? undefined
    : permissionFor(suggester.kind === 'chat' ? 'chat' : 'suggester', suggester.url);
}

/** Completes "The project may …". */
export function describePermission({ purpose, target }: Permission): string {
  return `${PURPOSES[purpose]} ${target}`;
}

/** Reads the consents of all projects. A line that cannot be read allows nothing. */
export async function readConsents(): Promise<Consent[]> {
  const lines = await readRecords(trustFile(), TRUST_FORMAT, consentSchema, () => undefined);
  return lines.map(({ record }) => record);
}

/**
 * A project is identified by its folder's real path, so that a link to another project's
 * referent.json gains nothing.
 */
async function consentsOf(folder: string): Promise<{ project: string; consents: Consent[] }> {
  const project = await followLinks(folder);
  return { project, consents: (await readConsents()).filter((one) => one.project === project) };
}

/** Those of `permissions` to which the user has not agreed for the project in a folder. */
export async function withoutConsent(
  folder: string,
  permissions: readonly Permission[],
): Promise<Permission[]> {
  const { consents } = await consentsOf(folder);
  return permissions.filter(
    ({ purpose, target }) =>
      !consents.some((one) => one.purpose === purpose && one.target === target),
  );
}

/** Replaces the project's consents, and returns the earlier ones. */
export async function setConsent(
  folder: string,
  permissions: readonly Permission[],
): Promise<Consent[]> {
  const { project, consents: removed } = await consentsOf(folder);
  const added = permissions.map((permission): Consent => ({ project, ...permission }));
  if (added.length + removed.length > 0) {
    await editRecords(trustFile(), TRUST_FORMAT, { added, removed });
  }
  return removed;
}

/** Adds one consent, and keeps the project's others. */
export async function addConsent(folder: string, permission: Permission): Promise<void> {
  if ((await withoutConsent(folder, [permission])).length > 0) {
    const added: Consent[] = [{ project: await followLinks(folder), ...permission }];
    await editRecords(trustFile(), TRUST_FORMAT, { added });
  }
}

/** Reads the trust file each time, so that withdrawing also stops work that is under way. */
export async function requireConsent(
  { configFile, trust }: Required<TrustSettings>,
  permission: Permission,
): Promise<void> {
  if (!trust && (await withoutConsent(dirname(configFile), [permission])).length > 0) {
    const message =
      `this project wants to ${describePermission(permission)}, and you have not agreed to that. ` +
      'To agree, run "referent trust" in its folder, or "Referent: Trust Project" in the editor. ' +
      'For one run, use --trust, or the option "trust" in a program';
    throw new InputError(configFile, undefined, message);
  }
}
