// The part of `annotate` that tells the user about the suggesters.
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import { withSuggester } from '../workspace/config/suggesterSettings';
import {
  describeFailure,
  describeReuse,
  forgetAnswers,
  usingSuggesters,
  type OutsideSuggester,
} from '../workspace/suggesters/suggesters';
import { counted, partOf } from '../util/strings';
import { EXIT } from './command';
import type { Terminal } from './terminal';

/** Adds files of predictions to the project's suggesters. */
export function withSuggestFiles<Settings extends LinkerSettings>(
  settings: Settings,
  files: string[] = [],
): Settings {
  const suggesters = files.reduce(
    (all, path) => withSuggester(all, { path }),
    settings.suggesters ?? [],
  );
  return { ...settings, suggesters };
}

/** Returns the exit code. A model that fails is reported once, and the work goes on without it. */
export async function runWithSuggesters(
  settings: LinkerSettings,
  { refresh }: { refresh?: boolean },
  terminal: Terminal,
  work: (suggesters: OutsideSuggester[]) => Promise<void>,
): Promise<number> {
  if (refresh) {
    await forgetAnswers(settings);
  }
  const failed = new Set<string>();
  return usingSuggesters(
    settings,
    {
      report: terminal.report,
      onFailure(suggester, failure) {
        if (!failed.has(suggester.name)) {
          failed.add(suggester.name);
          terminal.say(`error: ${describeFailure(suggester, failure)}`);
        }
      },
    },
    async (suggesters) => {
      await work(suggesters);
      suggesters.forEach((suggester) => summarize(suggester, terminal));
      return failed.size > 0 ? EXIT.badInput : EXIT.done;
    },
  );
}

function summarize(suggester: OutsideSuggester, terminal: Terminal): void {
  const { settings, model, answered, unplaced, isChat } = suggester;
  if (settings.kind === 'path' && answered === 0) {
    const message = 'it has no predictions for any of the texts: no id and no text is the same';
    terminal.report({ severity: 'warning', file: settings.path, message });
  }
  if (model && model.tally.unanswered > 0) {
    const share = partOf(model.tally.unanswered, model.tally.asked);
    terminal.say(
      `${settings.name}: the output lacks its answers for ${share} ${isChat ? 'open terms' : 'texts'}`,
    );
  }
  if (unplaced > 0) {
    const message = `${settings.name}: left out ${counted(unplaced, 'mention')} with no place in the texts.`;
    terminal.notify({ severity: 'warning', message });
  }
  const reuse = describeReuse(suggester);
  if (reuse) {
    terminal.notify({ severity: 'info', message: reuse });
  }
}
