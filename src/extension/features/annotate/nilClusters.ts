import { parseSidecar, SIDECAR_SUFFIX, type SidecarRecord } from '../../../formats/sidecar';
import { isIdenticalTerm } from '../../../link/occurrences';
import { readTextIfExists } from '../../../io/files';
import { addTo } from '../../../util/collections';
import { compareText, counted, shorten } from '../../../util/strings';
import type { Project } from '../../state/project';
import { pickName } from './pickName';
import type { CommandContext } from './target';

/** Asks for one of the project's NIL clusters, those with these words first, or for a new one. */
export async function pickNilCluster(
  context: CommandContext,
  project: Project,
  words: string,
): Promise<string | undefined> {
  const members = new Map<string, string[]>();
  for (const path of await project.textPaths()) {
    for (const { anchor, mention } of await recordsIn(context, path)) {
      if (mention.link?.kind === 'nil' && mention.link.cluster !== undefined) {
        addTo(members, mention.link.cluster, anchor.text);
      }
    }
  }
  const fits = (texts: string[]) => Number(texts.some((text) => isIdenticalTerm(text, words)));
  const clusters = [...members].sort(
    ([a, ofA], [b, ofB]) => fits(ofB) - fits(ofA) || compareText(a, b),
  );
  const known = clusters.map(([name, texts]) => {
    return {
      name,
      remark: `${counted(texts.length, 'mention')}: ${shorten([...new Set(texts)].join(', '))}`,
    };
  });
  const proposed = clusters.some(([, texts]) => fits(texts)) ? undefined : words;
  return pickName({
    title: `NIL cluster of “${shorten(words)}”`,
    kind: 'cluster',
    known,
    proposed,
  });
}

/** Returns nothing for an unreadable sidecar. That is reported when its text is opened. */
async function recordsIn({ texts }: CommandContext, path: string): Promise<SidecarRecord[]> {
  const open = texts.at(path);
  if (open) {
    return open.file.stored.map(({ record }) => record);
  }
  try {
    const content = await readTextIfExists(path + SIDECAR_SUFFIX, { report: () => undefined });
    return content?.includes('"nil"') ? parseSidecar(path, content).records : [];
  } catch {
    return [];
  }
}
