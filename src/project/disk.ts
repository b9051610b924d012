import { holds, readShared } from './fileBytes';
import { replaceIfUnchanged } from './replaceFile';

/** What a sidecar needs of the file system, done by the thread that asks. Each takes its path first. */
export const DIRECT_DISK = { holds, readShared, replaceIfUnchanged };

export type Disk = typeof DIRECT_DISK;

export type DiskRequest = {
  [Name in keyof Disk]: { name: Name; parameters: Parameters<Disk[Name]> };
}[keyof Disk];

export function perform({ name, parameters }: DiskRequest): Promise<unknown> {
  return (DIRECT_DISK[name] as (...all: typeof parameters) => Promise<unknown>)(...parameters);
}
