import { join } from 'node:path';
import * as v from 'valibot';
import { digestOf } from '../../util/digest';
import type { EmbeddingsSettings } from '../../link/strategies/settings';
import { parseJsonLine } from '../../io/json';
import { appendToCache, CACHE_SUFFIX, markAsUsed } from '../../io/cache';
import { cacheFolder } from '../../io/userFolders';
import { readIfExists, statIfExists } from '../../io/files';
import { removeFile } from '../../io/writer';

/** Part of the file's name, so that no version reads or changes another's file. */
const VERSION = 2;
/** A larger file is started afresh. */
const MAX_BYTES = 200e6;

const lineSchema = v.object({ text: v.string(), vector: v.string(), checksum: v.string() });

function checksumOf({ text, vector }: { text: string; vector: string }): string {
  return digestOf(text + vector, 16);
}

/** Caches one model's vectors on disk, a line each, by the digest of their text. A failure only costs time. */
export class EmbeddingsCache {
  private readonly file: string;

  constructor({ url, model }: EmbeddingsSettings) {
    const name = `embeddings-${VERSION}-${digestOf(JSON.stringify([url, model]), 32)}${CACHE_SUFFIX}`;
    this.file = join(cacheFolder(), name);
  }

  async read(): Promise<Map<string, Float32Array>> {
    const vectors = new Map<string, Float32Array>();
    for (const line of await this.lines().catch(() => [])) {
      const parsed = parseJsonLine(lineSchema, line);
      if (parsed.fault === undefined && parsed.value.checksum === checksumOf(parsed.value)) {
        const bytes = Uint8Array.from(Buffer.from(parsed.value.vector, 'base64'));
        vectors.set(parsed.value.text, new Float32Array(bytes.buffer, 0, bytes.length >> 2));
      }
    }
    return vectors;
  }

  async add(vectors: ReadonlyMap<string, Float32Array>): Promise<void> {
    // The line break comes first, so that a line that was cut short spoils no other.
    const lines = [...vectors].map(([text, { buffer }]) => {
      const entry = { text, vector: Buffer.from(buffer).toString('base64') };
      return `\n${JSON.stringify({ ...entry, checksum: checksumOf(entry) })}`;
    });
    await appendToCache(this.file, lines.join(''));
  }

  async clear(): Promise<void> {
    await removeFile(this.file).catch(() => undefined);
  }

  private async lines(): Promise<string[]> {
    if (((await statIfExists(this.file))?.size ?? 0) > MAX_BYTES) {
      await this.clear();
      return [];
    }
    await markAsUsed(this.file);
    return (await readIfExists(this.file))?.toString().split('\n') ?? [];
  }
}
