import { holds, join, type Unjoined } from '../io/fileBytes';
import { removeLocksOf } from '../io/fileLock';
import { readIfExists } from '../io/files';
import { replaceIfUnchanged } from '../io/writer';

/** What a sidecar needs of the file system, done by the thread that asks. Each takes its path first. */
export const DIRECT_DISK = {
  holds,
  readIfExists,
  /** Without content the file is removed. */
  replaceIfUnchanged: (file: string, expected: Uint8Array | undefined, content?: Unjoined) =>
    replaceIfUnchanged(file, expected, content && join(content)),
};

export type Disk = typeof DIRECT_DISK;

export type DiskRequest = {
  [Name in keyof Disk]: { name: Name; parameters: Parameters<Disk[Name]> };
}[keyof Disk];

export function perform({ name, parameters }: DiskRequest): Promise<unknown> {
  return (DIRECT_DISK[name] as (...all: typeof parameters) => Promise<unknown>)(...parameters);
}

/** Ends what a thread that has died may have begun. */
export async function takeOver(request: DiskRequest, threadId: number): Promise<unknown> {
  if (request.name !== 'replaceIfUnchanged') {
    return perform(request);
  }
  const [file, , content] = request.parameters;
  await removeLocksOf(threadId, file);
  // A write that got through must not be taken for someone else's.
  return (await holds(file, content && join(content))) || perform(request);
}
