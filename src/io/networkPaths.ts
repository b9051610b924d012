import nodePath, { type PlatformPath } from 'node:path';

/**
 * Returns the reason why a path from a project's files may not be opened, if there is one. Windows
 * logs in to a server as soon as a path there is accessed, and so sends it a hash of the user's
 * password.
 */
export function networkPathFault(
  path: string,
  folder: string,
  platform: PlatformPath = nodePath,
): string | undefined {
  const serverOf = (...parts: string[]) =>
    /^\\\\(?![?.]\\[a-z]:)(?:[?.]\\unc\\)?([^\\]+)/.exec(
      platform.resolve(...parts).toLowerCase(),
    )?.[1];
  const server = serverOf(folder, path);
  return server === undefined || server === serverOf(folder)
    ? undefined
    : `"${path}" is on another computer; map that share to a drive letter, and name the drive`;
}
