// Sending many objects to another thread holds up both. Shared memory goes at no cost.
import { deserialize, serialize } from 'node:v8';

declare const CONTENT: unique symbol;

/** Plain data as bytes, for a thread that only passes it on. */
export type Sealed<Value> = Uint8Array & { readonly [CONTENT]?: Value };

export function seal<Value>(value: Value): Sealed<Value> {
  const bytes = serialize(value);
  const sealed = new Uint8Array(new SharedArrayBuffer(bytes.length));
  sealed.set(bytes);
  return sealed;
}

export function unseal<Value>(sealed: Sealed<Value>): Value {
  return deserialize(sealed) as Value;
}
