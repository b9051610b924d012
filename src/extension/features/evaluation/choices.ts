import { isAbsolute, resolve } from 'node:path';
import * as v from 'valibot';
import * as vscode from 'vscode';
import { OPTION_NAMES } from '../../../dashboard/options';
import { scoringChoiceEntries } from '../../../evaluate/choices';
import { isRunSystem } from '../../../workspace/config/names';
import { readingChoiceEntries } from '../../../workspace/config/readingChoices';

const pathSchema = v.pipe(v.string(), v.nonEmpty());

export const choicesSchema = v.strictObject({
  gold: pathSchema,
  systems: v.pipe(v.array(pathSchema), v.nonEmpty()),
  ...scoringChoiceEntries,
  ...readingChoiceEntries,
  featuresFile: v.optional(pathSchema),
});

/** What to evaluate: the arguments of the command. */
export type Choices = v.InferOutput<typeof choicesSchema>;

export function parseChoices(argument: unknown): Choices {
  const result = v.safeParse(choicesSchema, argument);
  if (!result.success) {
    const [issue] = result.issues;
    throw new Error(
      `referent.evaluate takes { gold, systems, ${OPTION_NAMES.join('?, ')}?, featuresFile? }. ` +
        `Check ${v.getDotPath(issue) ?? 'the argument'}. ${issue.message}`,
    );
  }
  const { gold, systems, featuresFile } = result.output;
  return {
    ...result.output,
    gold: absolute(gold),
    systems: systems.map((system) => (isRunSystem(system) ? system : absolute(system))),
    ...(result.output.texts && { texts: result.output.texts.map(absolute) }),
    featuresFile: featuresFile && absolute(featuresFile),
  };
}

function absolute(path: string): string {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  if (folder === undefined && !isAbsolute(path)) {
    throw new Error('referent.evaluate needs absolute paths while no folder is open.');
  }
  return resolve(folder ?? '', path);
}
