// Knowledge bases that consist of several files: which files those are, and which entries are one.
import { basename, dirname } from 'node:path';
import { pathOnDisk } from '../io/archive';
import { statIfExists, statOfStored } from '../io/files';
import { filesIfFolder, filesIn } from '../io/folders';
import { ignoreInputError } from '../util/problems';
import { openSource } from './openSource';
import { filesInFolders } from './readers/publishers/release';
import { READERS } from './readers/registry';
import { sssom } from './readers/sssom';
import type { SourceSettings } from './settings';

/** Looks at the start of a knowledge base. Undefined for a pipe, and for one that cannot be read. */
export async function peekSource(settings: SourceSettings) {
  const isStored = await statOfStored(settings.path).catch(ignoreInputError);
  const options = { encoding: settings.encoding, report: () => undefined };
  const opened = isStored && (await openSource(settings, options).catch(ignoreInputError));
  await opened?.input.close();
  return opened;
}

/** The files on disk that may be read for a knowledge base. */
async function filesOfSource(settings: SourceSettings): Promise<string[]> {
  const { path } = settings;
  if (settings.service) {
    return (await statIfExists(path)) ? [path] : [];
  }
  const onDisk = pathOnDisk(path);
  const isFolder = onDisk === path && (await statIfExists(path))?.isDirectory();
  const below = await filesIfFolder(path).catch(ignoreInputError);
  const beside = below ? [] : ((await filesIn(dirname(path)).catch(ignoreInputError)) ?? []);
  // Names tell that most knowledge bases stand alone, without opening them.
  const mayBeRelease =
    beside.some(isCompanion) || READERS.some((reader) => reader.mainFile?.(below ?? [path]));
  const { reader, input } = (mayBeRelease ? await peekSource(settings) : undefined) ?? {};
  const others = [
    ...beside.filter((file) => reader?.companions?.test(basename(file))),
    ...(reader?.release && input ? await filesInFolders(reader, input.name) : []),
  ];
  const own = isFolder ? (below ?? []) : [onDisk];
  return [...new Set([...own, ...others.map(pathOnDisk)])];
}

/** The files on disk that may be read for any of these knowledge bases. */
export async function filesOfSources(sources: readonly SourceSettings[]): Promise<string[]> {
  return (await Promise.all(sources.map(filesOfSource))).flat();
}

/** Whether a file has a name under which some reader looks for it beside a knowledge base. */
export function isCompanion(file: string): boolean {
  return READERS.some(({ companions }) => companions?.test(basename(file)));
}

/**
 * Returns the knowledge bases to read. A file without labels, such as MRSTY.RRF, becomes a part of
 * the entry that it belongs to. Vocabularies whose ids are plain numbers get prefixes if there are
 * several, or gene 10090 and taxon 10090 would be one concept.
 */
export async function joinReleases(all: readonly SourceSettings[]): Promise<SourceSettings[]> {
  const entries = await Promise.all(
    all.map(async (settings) => {
      const { reader, input } = (all.length > 1 ? await peekSource(settings) : undefined) ?? {};
      return { settings, reader, isPart: reader?.release?.isCompanion(input?.head ?? '') };
    }),
  );
  const ownersOf = (part: (typeof entries)[number]) => {
    const mains = entries.filter(({ reader, isPart }) => reader === part.reader && !isPart);
    const folder = dirname(part.settings.path);
    const beside = mains.filter(({ settings }) => dirname(settings.path) === folder);
    return beside.length > 0 ? beside : mains;
  };
  const parts = entries.filter((entry) => entry.isPart && ownersOf(entry).length > 0);
  const prefixes = new Set(entries.flatMap(({ reader }) => reader?.release?.idPrefix ?? []));
  const hasConcepts = entries.some(({ reader }) => reader !== sssom);
  return entries
    .filter((entry) => !parts.includes(entry))
    .map((entry) => {
      if (entry.reader === sssom) {
        return { ...entry.settings, onlyMappings: hasConcepts };
      }
      const own = parts.filter((part) => ownersOf(part).includes(entry));
      const companions = own.map(({ settings }) => settings.path);
      return entry.reader?.release
        ? { ...entry.settings, companions, needsPrefix: prefixes.size > 1 }
        : entry.settings;
    });
}
