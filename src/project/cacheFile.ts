import { open, type FileHandle } from 'node:fs/promises';
import { DefaultSerializer, Deserializer } from 'node:v8';
import type { FilePart } from '../kb/stored';
import { writeAtomically } from './files';

// A cache file has the length of its outline, the outline, and then the bytes of each typed array.
// The outline is the value as V8 serialises it, with a note in the place of each typed array. So
// every array is read straight into memory of its own, or is not read at all.

const LENGTH_SIZE = 4;
const ARRAY_TYPES = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];

class OutlineWriter extends DefaultSerializer {
  readonly arrays: Uint8Array[] = [];

  constructor(private readonly leftOnDisk: readonly unknown[]) {
    super();
  }

  _writeHostObject(array: ArrayBufferView): void {
    const type = ARRAY_TYPES.findIndex((arrayType) => array instanceof arrayType);
    if (type < 0) {
      throw new TypeError(`A ${array.constructor.name} cannot be cached`);
    }
    this.writeUint32(type);
    this.writeDouble(array.byteLength);
    this.writeUint32(Number(this.leftOnDisk.includes(array)));
    this.arrays.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }
}

class OutlineReader extends Deserializer {
  /** The arrays that have been made, but are still empty. */
  readonly unread: { bytes: Uint8Array; position: number }[] = [];
  /** Where the arrays that have been met so far end. */
  end: number;

  constructor(
    private readonly file: string,
    outline: Uint8Array,
  ) {
    super(outline);
    this.end = LENGTH_SIZE + outline.length;
  }

  _readHostObject(): ArrayBufferView | FilePart {
    const ArrayType = ARRAY_TYPES[this.readUint32()];
    const byteLength = this.readDouble();
    const isLeftOnDisk = this.readUint32() === 1;
    const position = this.end;
    this.end += byteLength;
    if (isLeftOnDisk) {
      return { file: this.file, position, byteLength };
    }
    const buffer = new ArrayBuffer(byteLength);
    this.unread.push({ bytes: new Uint8Array(buffer), position });
    return new ArrayType(buffer);
  }
}

/** The typed arrays among `leftOnDisk` will come back as a `FilePart`. */
export async function writeCacheFile(file: string, value: unknown, leftOnDisk: readonly unknown[]) {
  const writer = new OutlineWriter(leftOnDisk);
  writer.writeHeader();
  writer.writeValue(value);
  const outline = writer.releaseBuffer();
  const length = Buffer.alloc(LENGTH_SIZE);
  length.writeUInt32LE(outline.length);
  await writeAtomically(file, [length, outline, ...writer.arrays]);
}

/** Throws if the file is not there or not whole. */
export async function readCacheFile(file: string): Promise<unknown> {
  const handle = await open(file);
  try {
    const { size } = await handle.stat();
    const length = (await fill(handle, Buffer.alloc(LENGTH_SIZE), 0)).readUInt32LE();
    const outline = await fill(handle, Buffer.alloc(Math.min(length, size)), LENGTH_SIZE);
    const reader = new OutlineReader(file, outline);
    reader.readHeader();
    const value: unknown = reader.readValue();
    if (reader.end !== size) {
      throw new Error(`${file} has ${size} bytes instead of ${reader.end}`);
    }
    await Promise.all(reader.unread.map(({ bytes, position }) => fill(handle, bytes, position)));
    return value;
  } finally {
    await handle.close();
  }
}

async function fill<Bytes extends Uint8Array>(handle: FileHandle, bytes: Bytes, position: number) {
  for (let done = 0; done < bytes.length;) {
    const { bytesRead } = await handle.read(bytes, done, bytes.length - done, position + done);
    if (bytesRead === 0) {
      throw new Error('The cache file ends too early');
    }
    done += bytesRead;
  }
  return bytes;
}
