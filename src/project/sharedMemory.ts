// Sending many objects to another thread holds up both. Shared memory goes at no cost.
import { deserialize, serialize } from 'node:v8';

declare const CONTENT: unique symbol;

/** Plain data as bytes, for a thread that only passes it on. */
export type Sealed<Value> = Uint8Array & { readonly [CONTENT]?: Value };

export function seal<Value>(value: Value): Sealed<Value> {
  return inSharedMemory<Uint8Array>(serialize(value));
}

export function unseal<Value>(sealed: Sealed<Value>): Value {
  return deserialize(sealed) as Value;
}

type ArrayType = new (buffer: SharedArrayBuffer) => ArrayBufferView;

/** The same plain data, with typed arrays that are not copied when it is sent to another thread. */
export function inSharedMemory<Value>(value: Value): Value {
  if (ArrayBuffer.isView(value)) {
    return shared(value) as Value;
  }
  if (!isRecord(value)) {
    return value;
  }
  const entries = Object.entries(value).map(([key, part]) => [key, inSharedMemory(part)]);
  return Object.fromEntries(entries) as Value;
}

function shared(array: ArrayBufferView): ArrayBufferView {
  const buffer = new SharedArrayBuffer(array.byteLength);
  const bytes = new Uint8Array(buffer);
  bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  return array instanceof Uint8Array ? bytes : new (array.constructor as ArrayType)(buffer);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value?.constructor === Object;
}
