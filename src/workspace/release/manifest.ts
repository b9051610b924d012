// Describes a release. It has no dates and no folders, so that the same input gives the same bytes.
import { basename, dirname } from 'node:path';
import * as v from 'valibot';
import { SIDECAR_SUFFIX, textFileOf } from '../../formats/sidecar';
import { checksumOf } from '../../io/checksum';
import { isFile, readIfExists } from '../../io/files';
import { newerVersionMessage, parseJsonLine } from '../../io/json';
import { declaredVersion, versionInPath } from '../../kb/declaredVersion';
import { filesOfSources, peekSource } from '../../kb/releases';
import type { SourceSettings } from '../../kb/settings';
import type { Document } from '../../model/document';
import { linkedIds } from '../../model/mention';
import { attributesWithDefaults, type Scheme } from '../../model/scheme';
import { groupBy } from '../../util/collections';
import { InputError, type ReportProblem } from '../../util/problems';
import { compareText } from '../../util/strings';
import { readGoldAgreement } from '../corpus/goldAgreement';

export const MANIFEST_FILE = 'manifest.json';
export const MANIFEST_FORMAT = { format: 'referent-release', version: 1 };

const headerSchema = v.object({ format: v.literal(MANIFEST_FORMAT.format), version: v.number() });

export function isManifest(head: string): boolean {
  return head.includes(`"format": "${MANIFEST_FORMAT.format}"`);
}

export async function refuseNewerManifest(file: string): Promise<void> {
  const header = parseJsonLine(headerSchema, String((await readIfExists(file)) ?? ''));
  if (header.fault === undefined && header.value.version > MANIFEST_FORMAT.version) {
    const message = newerVersionMessage(header.value.version, MANIFEST_FORMAT.version);
    throw new InputError(file, 1, message);
  }
}

/** Counts what the documents hold, before any format leaves something out. */
export function countsOf(documents: Document[], scheme: Scheme | undefined) {
  const mentions = documents
    .flatMap((document) => document.mentions)
    .filter(({ status }) => status !== 'REJECTED');
  const values = mentions.flatMap((one) => Object.entries(attributesWithDefaults(one, scheme)));
  return {
    documents: documents.length,
    mentions: mentions.length,
    linked: mentions.filter(({ link }) => link?.kind === 'concepts').length,
    nil: mentions.filter(({ link }) => link?.kind === 'nil').length,
    concepts: new Set(mentions.flatMap(linkedIds)).size,
    classes: tally(mentions.flatMap(({ className }) => className ?? [])),
    attributes: byName(
      Array.from(
        groupBy(values, ([name]) => name),
        ([name, own]) => [name, tally(own.map(([, value]) => value))],
      ),
    ),
  };
}

function tally(names: string[]): Record<string, number> {
  const groups = groupBy(names, (name) => name);
  return byName(Array.from(groups, ([name, { length }]) => [name, length]));
}

export function byName<Value>(entries: Iterable<[string, Value]>): Record<string, Value> {
  return Object.fromEntries([...entries].sort(([a], [b]) => compareText(a, b)));
}

/** Leaves out what only the editor needs: keys, colours and the path of the guidelines. */
export function describeScheme({ classes, attributes }: Scheme) {
  return {
    classes: classes.map(({ name, help }) => ({ name, help })),
    attributes: attributes.map(({ name, values, default: implied, help }) => {
      return { name, values, default: implied, help };
    }),
  };
}

/** Returns the agreement behind a merged gold. No figure holds for several golds together. */
export async function agreementOf(inputs: readonly string[], report: ReportProblem) {
  const golds = new Set<string>();
  for (const input of inputs) {
    golds.add((await isFile(textFileOf(input) + SIDECAR_SUFFIX)) ? dirname(input) : input);
  }
  const [only] = golds;
  return golds.size === 1 ? readGoldAgreement(only, report) : undefined;
}

export async function describeKnowledgeBase(settings: SourceSettings) {
  const { path, service, only, except } = settings;
  const files: { name: string; sha256: string }[] = [];
  for (const file of (await filesOfSources([settings])).sort(compareText)) {
    files.push({ name: basename(file), sha256: await checksumOf(file) });
  }
  // An address may have a password, or a key in its query.
  const address = service && new URL(service.url);
  const input = (await peekSource(settings))?.input;
  return {
    name: address ? address.origin + address.pathname : basename(path),
    version: declaredVersion(input?.head ?? '') ?? versionInPath(input?.path ?? '') ?? null,
    files,
    only,
    except,
  };
}
