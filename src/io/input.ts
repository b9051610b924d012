import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { addTo, sum } from '../util/collections';
import { MAX_PIECE_LENGTH, tooLongMessage } from '../util/limits';
import { fileError, ignoreInputError, InputError, type ReportProblem } from '../util/problems';
import {
  archiveAt,
  choiceMade,
  choiceNeeded,
  isPackedFile,
  packedFilesBelow,
  storedFile,
  withoutDocumentation,
} from './archive';
import { filesIn } from './folders';
import { openTextStream, Peekable, type TextStream } from './textStream';
import type { CellFault, StoredFile } from './storedFile';
import { startsAsZip } from './zip';

export interface InputOptions {
  report: ReportProblem;
  /** For files without a byte-order mark. The default is UTF-8. */
  encoding?: string;
  /** Called with the share of the file, from 0 to 1, that has been read. */
  onProgress?: (share: number) => void;
  /** The file's path within the folder that is being read, with forward slashes. */
  nameInCorpus?: string;
  /** Every file of the folder or archive that is read as one knowledge base. */
  neighbours?: readonly string[];
  /** Chooses among the sheets of a workbook or the files of an archive. By default, a table fits. */
  fits?: (candidate: Input) => boolean;
  /** The side of an evaluation that the file is read as. A table may have links for each side. */
  side?: 'gold' | 'system';
  /** Set for an import or export, which must keep data that scoring does not need. */
  isWrittenAgain?: boolean;
}

export interface Line {
  /** Without its line break. */
  text: string;
  /** Counted from 1. */
  number: number;
}

/**
 * A file, stream or string as decoded text: unzipped, without a byte-order mark. Every reader starts
 * here. It can be read once, through one of `chunks`, `lines` and `text`.
 */
export class Input {
  private readonly noticed = new Set<string>();

  private constructor(
    /** The name in messages: the path as the user gave it. */
    readonly name: string,
    /** The absolute path, which may lead through an archive. Undefined for a stream or a string. */
    readonly path: string | undefined,
    private readonly stream: TextStream,
    private readonly options: InputOptions,
    /** For a sheet of a workbook, by row. It grows as the sheet is read. */
    private readonly cellFaults?: ReadonlyMap<number, CellFault[]>,
  ) {}

  /** The start of the text, for telling formats apart. It may stop within a line. */
  get head(): string {
    return this.stream.head;
  }

  get encodedAs(): Pick<TextStream, 'encoding' | 'hasByteOrderMark'> {
    const { encoding, hasByteOrderMark } = this.stream;
    return { encoding, hasByteOrderMark };
  }

  get nameInCorpus(): string {
    return this.options.nameInCorpus ?? basename(this.name);
  }

  get side(): InputOptions['side'] {
    return this.options.side;
  }

  get isScored(): boolean {
    return this.side !== undefined && !this.options.isWrittenAgain;
  }

  get isSheet(): boolean {
    return this.cellFaults !== undefined;
  }

  /** Says why a cell in one of these columns of a sheet's row cannot be used, if there is one. */
  faultIn(row: number, isUsed: (column: number) => boolean): string | undefined {
    return this.cellFaults?.get(row)?.find(({ column }) => isUsed(column))?.message;
  }

  /** Opens the file of this name in the same folder, if there is one. */
  async beside(fileName: string): Promise<Input | undefined> {
    const file = join(dirname(this.name), fileName);
    const isFile = async () =>
      (await stat(file).catch(() => undefined))?.isFile() ?? isPackedFile(file);
    const { report, encoding } = this.options;
    const isFound = this.path !== undefined && (await isFile());
    return isFound ? Input.fromFile(file, { report, encoding }) : undefined;
  }

  /** The paths of all files below the folder or archive that was named, or else of those beside this. */
  async neighbours(): Promise<readonly string[]> {
    return this.options.neighbours ?? (this.path === undefined ? [] : filesIn(dirname(this.name)));
  }

  /** Opens another file with the same options. */
  open(file: string): Promise<Input> {
    return Input.fromFile(file, { ...this.options, nameInCorpus: undefined });
  }

  /** Opens the pieces that one file was cut into, which may each be gzipped, under the first's name. */
  async openPieces(files: string[]): Promise<Input> {
    const pieces = await Promise.all(files.map(storedFile));
    const whole = {
      size: sum(pieces.map(({ size }) => size)),
      packedSize: sum(pieces.map(({ packedSize }) => packedSize)),
      async *bytes() {
        for (const piece of pieces) {
          yield* piece.bytes();
        }
      },
    };
    const { encoding, onProgress } = this.options;
    const bytes = fileBytes(files[0], whole, onProgress);
    const stream = await openTextStream(files[0], bytes, encoding, whole.packedSize);
    return new Input(files[0], resolve(files[0]), stream, this.options);
  }

  /** The path may lead through an archive. An archive stands for the one file in it that fits. */
  static async fromFile(file: string, options: InputOptions): Promise<Input> {
    const stored = await storedFile(file);
    const faults = stored.isSheet ? new Map<number, CellFault[]>() : undefined;
    const onFault = faults && faultCollector(file, faults, options.report);
    const bytes = new Peekable(fileBytes(file, stored, options.onProgress, onFault));
    if (startsAsZip(await bytes.peek(4)) && (await archiveAt(file).catch(closing(bytes)))) {
      await bytes.return();
      return Input.fromFile(await fileMeantIn(file, options), options);
    }
    const encoding = stored.isSheet ? undefined : options.encoding;
    // A pipe has no size.
    const stream = await openTextStream(file, bytes, encoding, stored.packedSize || Infinity);
    return new Input(file, resolve(file), stream, options, faults);
  }

  static async fromStream(name: string, bytes: AsyncIterable<Buffer>, options: InputOptions) {
    return new Input(name, undefined, await openTextStream(name, bytes, options.encoding), options);
  }

  static fromString(name: string, text: string, options: InputOptions): Promise<Input> {
    return Input.fromStream(name, Readable.from([Buffer.from(text)]), options);
  }

  /** Decodes the bytes of a file. Without bytes, returns the empty string. */
  static async textOfBytes(name: string, bytes: Buffer = Buffer.alloc(0)): Promise<string> {
    const input = await Input.fromStream(name, Readable.from([bytes]), { report: () => undefined });
    return input.text();
  }

  /** Line breaks are as in the file. */
  chunks(): AsyncIterable<string> {
    return this.stream.content;
  }

  /** Line breaks are as in the file. */
  async text(): Promise<string> {
    let text = '';
    for await (const chunk of this.stream.content) {
      text += chunk;
      this.refuseIfTooLong(text, undefined, 'this file');
    }
    return text;
  }

  /** LF, CRLF and a lone CR all end a line. */
  async *lines(): AsyncGenerator<Line> {
    for await (const batch of this.lineBatches()) {
      for (const line of batch) {
        yield line;
      }
    }
  }

  /** The same lines, many at a time. Awaiting a short line costs about as much as parsing it. */
  async *lineBatches(): AsyncGenerator<Line[]> {
    let unfinished = '';
    let afterReturn = false;
    let number = 0;
    for await (const chunk of this.stream.content) {
      const splitsBreak = afterReturn && chunk.startsWith('\n');
      const parts = splitLines(splitsBreak ? chunk.slice(1) : chunk);
      afterReturn = chunk.endsWith('\r');
      parts[0] = unfinished + parts[0];
      unfinished = parts.pop() ?? '';
      this.refuseIfTooLong(unfinished, number + parts.length + 1, 'this line');
      const first = number + 1;
      number += parts.length;
      yield parts.map((text, index) => ({ text, number: first + index }));
    }
    if (unfinished !== '') {
      yield [{ text: unfinished, number: number + 1 }];
    }
  }

  /** Closes a file that will not be read to its end. */
  async close(): Promise<void> {
    await this.stream.close();
  }

  /** Reports a record that is left out. */
  skip(line: number | undefined, message: string): void {
    this.options.report({ severity: 'error', file: this.name, line, message });
  }

  /** Reports a record that is read all the same. */
  warn(line: number | undefined, message: string): void {
    this.options.report({ severity: 'warning', file: this.name, line, message });
  }

  /** Gives a warning only at its first line, for something that may hold for the whole file. */
  warnOnce(line: number | undefined, message: string): void {
    if (!this.noticed.has(message)) {
      this.noticed.add(message);
      this.warn(line, message);
    }
  }

  private refuseIfTooLong(text: string, line: number | undefined, piece: string): void {
    if (text.length > MAX_PIECE_LENGTH) {
      throw new InputError(this.name, line, tooLongMessage(piece));
    }
  }
}

export function splitLines(text: string): string[] {
  // Splitting by a regular expression is several times slower.
  return text.includes('\r') ? text.split(/\r\n|\n|\r/) : text.split('\n');
}

async function* fileBytes(
  name: string,
  file: StoredFile,
  onProgress?: (share: number) => void,
  onFault?: (fault: CellFault) => void,
) {
  let done = 0;
  try {
    for await (const chunk of file.bytes(onFault)) {
      done += chunk.length;
      onProgress?.(Math.min(1, done / file.size));
      yield chunk;
    }
  } catch (error) {
    throw fileError(name, error);
  }
}

/** Warns of formulas without a result at once, as they can hide what kind of table this is. */
function faultCollector(file: string, faults: Map<number, CellFault[]>, report: ReportProblem) {
  let hasWarned = false;
  return (fault: CellFault) => {
    addTo(faults, fault.row, fault);
    if (fault.kind === 'uncalculated' && !hasWarned) {
      hasWarned = true;
      report({ severity: 'warning', file, line: fault.row, message: fault.message });
    }
  };
}

async function fileMeantIn(archive: string, options: InputOptions): Promise<string> {
  const files = withoutDocumentation((await packedFilesBelow(archive)) ?? []);
  if (files.length === 0) {
    throw new InputError(archive, undefined, 'there is no data in this file');
  }
  const { fits = ({ head }) => /[\t,;]/.test(head) } = options;
  const fitting = files.length === 1 ? files : await filesThatFit(files, fits, options.encoding);
  if (fitting.length !== 1) {
    throw choiceNeeded(archive, fitting.length > 1 ? fitting : files);
  }
  if (files.length > 1) {
    options.report(choiceMade(archive, fitting[0], files));
  }
  return fitting[0];
}

/** Judges files by their heads. One that cannot be opened does not fit. */
export async function filesThatFit(
  files: readonly string[],
  fits: (candidate: Input) => boolean,
  encoding?: string,
): Promise<string[]> {
  const fitting: string[] = [];
  for (const file of files) {
    const input = await Input.fromFile(file, { encoding, fits, report: () => {} }).catch(
      ignoreInputError,
    );
    await input?.close();
    fitting.push(...(input && fits(input) ? [file] : []));
  }
  return fitting;
}

function closing(bytes: Peekable) {
  return async (error: unknown): Promise<never> => {
    await bytes.return();
    throw error;
  };
}
