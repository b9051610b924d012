// An API key belongs to one host. The user names both in the environment; a project can set
// neither.
import type { Permission } from './trust';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

function variablesOf({ purpose }: Permission): { key: string; host: string } {
  const prefix = `REFERENT_${purpose.toUpperCase()}`;
  return { key: `${prefix}_KEY`, host: `${prefix}_HOST` };
}

/** The host may be written alone, with a port, or as a whole address. */
function isHostOfKey(permission: Permission): boolean {
  const { protocol, origin } = new URL(permission.target);
  const named = process.env[variablesOf(permission).host]?.trim() ?? '';
  const address = named.includes('://') ? named : `${protocol}//${named}`;
  return URL.canParse(address) && new URL(address).origin === origin;
}

/** The key to send, if the user has one for this very host. An error never repeats the key. */
export function keyFor(permission: Permission): string | undefined {
  const variable = variablesOf(permission).key;
  const key = process.env[variable]?.trim();
  if (!key || !isHostOfKey(permission)) {
    return undefined;
  }
  const { protocol, hostname } = new URL(permission.target);
  if (protocol === 'http:' && !LOOPBACK.test(hostname)) {
    throw new Error('a key is sent only over https, or to this computer');
  }
  if (!/^[!-~]+$/.test(key)) {
    throw new Error(`${variable} holds characters that no key has`);
  }
  return key;
}

/** The advice to show when a server rejects a request as unauthorised. */
export function keyAdvice(permission: Permission): string {
  const { key, host } = variablesOf(permission);
  return isHostOfKey(permission)
    ? `check ${key}`
    : `no key was sent; to send ${key} there, set ${host} to ${new URL(permission.target).host}`;
}
