import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { Anchors } from '../../text/anchor';
import { readIfExists, statIfExists } from '../../io/files';
import { decodeSidecar } from '../../annotations/sidecarFile';
import { openText } from './textEncoding';

/** Whether a text is gone and has left its sidecar behind. */
export async function hasLeftOrphan(textPath: string): Promise<boolean> {
  return !(await statIfExists(textPath)) && !!(await statIfExists(textPath + SIDECAR_SUFFIX));
}

export interface RenameCandidate {
  textPath: string;
  /** The share of the sidecar's mentions that this text holds with unchanged context. */
  share: number;
}

/** The texts without a sidecar that a missing text may have become, the likeliest first. */
export async function renameCandidatesOf(
  missingText: string,
  candidates: string[],
): Promise<RenameCandidate[]> {
  const sidecar = missingText + SIDECAR_SUFFIX;
  const { records } = decodeSidecar(sidecar, await readIfExists(sidecar));
  const anchors = records.map(({ anchor }) => anchor).filter(({ lost }) => !lost);
  const matches: RenameCandidate[] = [];
  for (const textPath of candidates) {
    const text = await textWithoutSidecar(textPath).catch(() => undefined);
    const placements = text ? new Anchors(text).place(anchors).filter((found) => found) : [];
    if (placements.length > 0) {
      const exact = placements.filter((found) => found?.exact);
      matches.push({ textPath, share: exact.length / anchors.length });
    }
  }
  return matches.sort((a, b) => b.share - a.share);
}

async function textWithoutSidecar(textPath: string): Promise<string | undefined> {
  const hasSidecar = await statIfExists(textPath + SIDECAR_SUFFIX);
  return hasSidecar ? undefined : (await openText(textPath, { report: () => undefined })).text();
}
