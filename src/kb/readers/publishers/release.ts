// A release is the set of files in which a publisher ships one vocabulary. One of its parts has the
// labels, and its companions add classes, definitions, edges and retired ids.
import { basename, dirname, join, resolve, sep } from 'node:path';
import { pathOnDisk } from '../../../io/archive';
import { filesIn } from '../../../io/folders';
import type { Input } from '../../../io/input';
import { ignoreInputError, InputError } from '../../../util/problems';
import type { Concept } from '../../concept';
import type { Schema } from '../../schema';
import type { FilterName, SourceSettings } from '../../settings';
import type { KnowledgeBaseReader, ReleaseLayout } from '../reader';
import { Filter, type ListFilter } from './filter';
import { readCells, startsAs, type Layout, type Rows } from './rows';

/** One kind of file in a release. */
export interface Part extends Layout {
  /** The names that the publisher gives such files. */
  fileName: RegExp;
  /** A user's text may have such a name too. */
  mayBeText?: true;
}

interface ReleaseFormat extends Omit<ReleaseLayout, 'isCompanion'> {
  name: string;
  /** The part with the labels. */
  main: Part;
  companions: Part[];
  filters?: FilterName[];
  /** Of the files that are named like the main part, the one to read. The default is `outermost`. */
  chooseMain?: (files: string[]) => string | undefined;
  read: (release: Release, settings: SourceSettings, schema: Schema) => AsyncIterable<Concept>;
}

export function releaseReader(format: ReleaseFormat): KnowledgeBaseReader {
  const { name, main, companions, filters, chooseMain = outermost, read, ...layout } = format;
  const parts = [main, ...companions];
  const mainFile = (files: readonly string[]) => chooseMain(namedLike(main, files));
  const companionOf = (head: string) =>
    startsAs(main, head) ? undefined : companions.find((part) => startsAs(part, head));
  const names = parts.filter((part) => !part.mayBeText).map(({ fileName }) => fileName.source);
  const reader: KnowledgeBaseReader = {
    name,
    detect: (head) => parts.some((part) => startsAs(part, head)),
    mainFile,
    companions: new RegExp(names.join('|'), 'i'),
    filters,
    release: { ...layout, isCompanion: (head) => companionOf(head) !== undefined },
    async *read(named, settings, schema) {
      const companion = companionOf(named.head);
      const input = companion ? await openMain(named, companion, mainFile, main) : named;
      try {
        const given = [...(companion ? [named.name] : []), ...(settings.companions ?? [])];
        const near = [...(await input.neighbours()), ...(await filesInFolders(reader, input.name))];
        const kinds = await partsOf(given, companions, input);
        const release = new Release(input, settings, [...new Set(near)], kinds);
        const prefix = settings.needsPrefix ? layout.idPrefix : undefined;
        const concepts = read(release, settings, schema);
        yield* prefix === undefined ? concepts : withPrefix(concepts, prefix);
        release.warnOfUnusedFilters();
      } finally {
        await input.close();
      }
    },
  };
  return reader;
}

/** The files in the other folders of a release that may be companions of `file`. */
export async function filesInFolders(reader: KnowledgeBaseReader, file: string): Promise<string[]> {
  const onDisk = pathOnDisk(file);
  const folders = reader.release?.folders?.(file, onDisk) ?? [];
  const files = await Promise.all(folders.map((each) => filesIn(each).catch(ignoreInputError)));
  const stemOf = (path: string) => basename(path).split('.')[0];
  return files
    .flatMap((each) => each ?? [])
    .filter((other) => {
      const isNamesake = stemOf(other) === stemOf(file) && dirname(other) !== dirname(onDisk);
      return isNamesake || reader.companions?.test(basename(other));
    });
}

/** Tells by their content which parts some files are. */
async function partsOf(files: string[], parts: Part[], main: Input) {
  const kinds = new Map<string, Part | undefined>();
  for (const file of files) {
    const input = await main.open(file);
    await input.close();
    kinds.set(
      file,
      parts.find((part) => startsAs(part, input.head)),
    );
  }
  return kinds;
}

async function* withPrefix(concepts: AsyncIterable<Concept>, prefix: string) {
  const prefixed = (id: string) => prefix + id;
  for await (const concept of concepts) {
    concept.id = prefixed(concept.id);
    for (const list of ['parents', 'alternativeIds', 'replacedBy'] as const) {
      concept[list] = concept[list].map(prefixed);
    }
    concept.relations?.forEach((relation) => (relation.target = prefixed(relation.target)));
    yield concept;
  }
}

/** Opens the file with the labels in place of a companion that was named alone. */
async function openMain(
  named: Input,
  part: Part,
  mainFile: (files: readonly string[]) => string | undefined,
  main: Part,
): Promise<Input> {
  await named.close();
  const file = mainFile(await named.neighbours());
  if (file === undefined) {
    const message = `this is ${part.title}, which has no labels; name ${main.title} too, or its folder`;
    throw new InputError(named.name, undefined, message);
  }
  return named.open(file);
}

/** Whether the user named a folder or an archive, and so everything in it. */
export function isInNamedFolder(input: Input, { path }: SourceSettings): boolean {
  return resolve(input.name).startsWith(join(resolve(path), sep));
}

export class Release {
  private readonly filters: Filter[] = [];

  constructor(
    /** The file with the labels. */
    readonly input: Input,
    private readonly settings: SourceSettings,
    readonly neighbours: readonly string[],
    /** The companions that the user named. They may have any name and lie anywhere. */
    private readonly named: ReadonlyMap<string, Part | undefined>,
  ) {}

  filter(key: ListFilter): Filter {
    const filter = new Filter(key, this.settings);
    this.filters.push(filter);
    return filter;
  }

  warnOfUnusedFilters(): void {
    this.filters.forEach((filter) => filter.warnOfUnused(this.input));
  }

  get isWhole(): boolean {
    return isInNamedFolder(this.input, this.settings);
  }

  /** The files of a part that the user named, or else those that `choose` picks by their names. */
  filesOf(part: Part, choose = (files: string[]) => this.nearest(files)): string[] {
    const named = [...this.named.keys()].filter((file) => this.named.get(file) === part);
    return named.length > 0 ? named : choose(namedLike(part, this.neighbours));
  }

  /** The rows of a part's files. A file with other content than its name promises is reported. */
  async *rowsOf(part: Part, files = this.filesOf(part), keep?: (line: string) => boolean): Rows {
    for (const file of files) {
      const input = await this.open(file);
      if (startsAs(part, input.head) || input.head.trim().split('\n').length <= 1) {
        yield* readCells(input, part, keep);
      } else {
        await input.close();
        input.skip(1, `this is not ${part.title}, despite its name, so it is not read`);
      }
    }
  }

  /** The rows of the file with the labels. */
  async *mainRows(part: Part, keep?: (line: string) => boolean): Rows {
    const { input } = this;
    const isSplit = this.piecesOf(input.name).length > 1;
    if (isSplit) {
      await input.close();
    }
    yield* readCells(isSplit ? await this.open(input.name) : input, part, keep);
  }

  /** A folder may hold several releases, or one file both packed and unpacked. */
  private nearest(files: string[]): string[] {
    const folder = resolve(dirname(this.input.name));
    const beside = files.filter((file) => resolve(dirname(file)) === folder);
    const file = outermost(beside.length > 0 ? beside : files);
    return file === undefined ? [] : [file];
  }

  private open(file: string): Promise<Input> {
    const pieces = this.piecesOf(file);
    return pieces.length > 1 ? this.input.openPieces(pieces) : this.input.open(file);
  }

  /** UMLS cuts a large file into MRREL.RRF.aa.gz, MRREL.RRF.ab.gz and so on, even within a line. */
  private piecesOf(file: string): string[] {
    const whole = (path: string) => resolve(path).replace(PIECE, '*$1');
    return PIECE.test(file) ? this.neighbours.filter((other) => whole(other) === whole(file)) : [];
  }
}

const PIECE = /(?<=\.RRF)\.a[a-z](\.gz|)$/i;

function namedLike({ fileName }: Part, files: readonly string[]): string[] {
  return files.filter((file) => fileName.test(basename(file)));
}

/** The shortest path, which puts a folder before its subfolders and a.txt before a.txt.gz. */
function outermost(files: string[]): string | undefined {
  return files.toSorted((a, b) => a.length - b.length).at(0);
}
