import nodePath, { type PlatformPath } from 'node:path';

/**
 * Why a path from a project's files is not opened, if it is not. Windows logs in to a server as soon
 * as a path there is looked at, and so hands it a hash of the user's password.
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
