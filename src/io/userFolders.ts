import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

const PLACES = {
  cache: { windows: 'LOCALAPPDATA', mac: 'Caches', xdg: 'XDG_CACHE_HOME', home: '.cache' },
  config: {
    windows: 'APPDATA',
    mac: 'Application Support',
    xdg: 'XDG_CONFIG_HOME',
    home: '.config',
  },
};

/** Referent's folder in the place where the system keeps a user's caches or settings. */
export function userFolder(kind: keyof typeof PLACES): string {
  const { windows, mac, xdg, home } = PLACES[kind];
  const usual =
    process.platform === 'darwin'
      ? join(homedir(), 'Library', mac)
      : process.env[process.platform === 'win32' ? windows : xdg];
  // A relative path would lead into whichever project is the current folder.
  return join(usual && isAbsolute(usual) ? usual : join(homedir(), home), 'referent');
}

export function cacheFolder(): string {
  return process.env.REFERENT_CACHE || userFolder('cache');
}
