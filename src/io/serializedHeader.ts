// Plain data as bytes: the length of its outline, the outline, and then the bytes of each typed
// array. The outline is the value as V8 serialises it, with a note in the place of each typed array.
// So an array is written without a copy, and is read straight into memory of its own, or not at all.
import { DefaultSerializer, Deserializer } from 'node:v8';

/** Of the number that gives the outline's length. */
export const LENGTH_SIZE = 4;

type ArrayType = new (buffer: ArrayBufferLike) => ArrayBufferView;

const ARRAY_TYPES: ArrayType[] = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];

export interface ArrayNote {
  ArrayType: ArrayType;
  byteLength: number;
  /** Its bytes are not to be read until they are needed. */
  isLeftOnDisk: boolean;
}

class OutlineWriter extends DefaultSerializer {
  readonly arrays: Uint8Array[] = [];

  constructor(private readonly leftOnDisk: readonly unknown[]) {
    super();
  }

  _writeHostObject(array: ArrayBufferView): void {
    const type = ARRAY_TYPES.findIndex((arrayType) => array instanceof arrayType);
    if (type < 0) {
      throw new TypeError(`A ${array.constructor.name} cannot be written as bytes`);
    }
    this.writeUint32(type);
    this.writeDouble(array.byteLength);
    this.writeUint32(Number(this.leftOnDisk.includes(array)));
    this.arrays.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }
}

class OutlineReader extends Deserializer {
  constructor(
    outline: Uint8Array,
    private readonly arrayFor: (note: ArrayNote) => object,
  ) {
    super(outline);
  }

  _readHostObject(): object {
    const ArrayType = ARRAY_TYPES[this.readUint32()];
    const byteLength = this.readDouble();
    const isLeftOnDisk = this.readUint32() === 1;
    return this.arrayFor({ ArrayType, byteLength, isLeftOnDisk });
  }
}

/** The pieces to write, in their order. */
export function piecesOf(value: unknown, leftOnDisk: readonly unknown[] = []): Uint8Array[] {
  const writer = new OutlineWriter(leftOnDisk);
  writer.writeHeader();
  writer.writeValue(value);
  const outline = writer.releaseBuffer();
  const length = Buffer.alloc(LENGTH_SIZE);
  length.writeUInt32LE(outline.length);
  return [length, outline, ...writer.arrays];
}

/** `arrayFor` gives what stands for each typed array, in the order in which their bytes follow. */
export function readOutline(outline: Uint8Array, arrayFor: (note: ArrayNote) => object): unknown {
  const reader = new OutlineReader(outline, arrayFor);
  reader.readHeader();
  return reader.readValue();
}
