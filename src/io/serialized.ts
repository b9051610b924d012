import { deserialize, serialize } from 'node:v8';

/** A value as one byte array, for a thread that only passes it on. `content` only carries the type. */
export type Serialized<Value> = Uint8Array & { content?: Value };

export const serializeValue: <Value>(value: Value) => Serialized<Value> = serialize;
export const deserializeValue: <Value>(bytes: Serialized<Value>) => Value = deserialize;
