import type * as vscode from 'vscode';
import { annotatorNamed, type Team } from '../../workspace/config/team';
import { UNKNOWN_ANNOTATOR } from '../../workspace/config/teamConfig';
import { userNameIn } from './userName';

/** Stored in place of a name. */
const LEAD = false;

/** Who the user is in a project's team. The answer is kept outside the project, which is shared. */
export class TeamRole {
  private readonly key: string;

  constructor(
    private readonly folder: string,
    private readonly memory: vscode.Memento,
  ) {
    this.key = `teamRole.v1 ${folder}`;
  }

  /** The annotator that the user has chosen to be, or else whose name they have. Undefined for the lead. */
  async annotatorIn({ annotators }: Team): Promise<string | undefined> {
    const chosen = this.memory.get<string | typeof LEAD>(this.key);
    if (chosen === LEAD) {
      return undefined;
    }
    return (
      annotatorNamed(annotators, chosen ?? '') ??
      annotatorNamed(annotators, (await userNameIn(this.folder)) ?? '') ??
      UNKNOWN_ANNOTATOR
    );
  }

  async choose(annotator: string | undefined): Promise<void> {
    await this.memory.update(this.key, annotator ?? LEAD);
  }
}
