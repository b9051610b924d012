// Plain data as bytes: the length of its header, the header, and then the bytes of each typed
// array. The header is the value as V8 serialises it, with a description in the place of each typed array.
// So an array is written without a copy, and is read straight into memory of its own, or not at all.
import { DefaultSerializer, deserialize, Deserializer, serialize } from 'node:v8';

/** The size in bytes of the number that gives the header's length. */
export const LENGTH_SIZE = 4;

/** A value as one byte array, for a thread that only passes it on. `content` only carries the type. */
export type Serialized<Value> = Uint8Array & { content?: Value };

export const serializeValue: <Value>(value: Value) => Serialized<Value> = serialize;
export const deserializeValue: <Value>(bytes: Serialized<Value>) => Value = deserialize;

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

export interface ArrayInfo {
  ArrayType: ArrayType;
  byteLength: number;
  /** The array's bytes are not to be read until they are needed. */
  isLeftOnDisk: boolean;
}

class HeaderWriter extends DefaultSerializer {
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

class HeaderReader extends Deserializer {
  constructor(
    header: Uint8Array,
    private readonly arrayFor: (info: ArrayInfo) => object,
  ) {
    super(header);
  }

  _readHostObject(): object {
    const ArrayType = ARRAY_TYPES[this.readUint32()];
    const byteLength = this.readDouble();
    const isLeftOnDisk = this.readUint32() === 1;
    return this.arrayFor({ ArrayType, byteLength, isLeftOnDisk });
  }
}

/** Returns the pieces to write, in order. */
export function piecesOf(value: unknown, leftOnDisk: readonly unknown[] = []): Uint8Array[] {
  const writer = new HeaderWriter(leftOnDisk);
  writer.writeHeader();
  writer.writeValue(value);
  const header = writer.releaseBuffer();
  const length = Buffer.alloc(LENGTH_SIZE);
  length.writeUInt32LE(header.length);
  return [length, header, ...writer.arrays];
}

/** `arrayFor` returns what stands for each typed array, in the order in which their bytes follow. */
export function readHeader(header: Uint8Array, arrayFor: (info: ArrayInfo) => object): unknown {
  const reader = new HeaderReader(header, arrayFor);
  reader.readHeader();
  return reader.readValue();
}
