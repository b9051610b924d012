// Asks a project's suggesters about the open texts. It runs in a thread of its own, so that no model
// and no large file can hold up the editor or the linker.
import { isDeepStrictEqual } from 'node:util';
import { statIfExists } from '../io/files';
import { deserializeValue, serializeValue, type Serialized } from '../io/serialized';
import type { Question } from '../link/outside/choices';
import type { Mention } from '../model/mention';
import { extent, type Span } from '../text/span';
import { memoize } from '../util/collections';
import { fileError, type Problem } from '../util/problems';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import { promptFor } from '../workspace/suggesters/chat';
import type { Model } from '../workspace/suggesters/models';
import { describeFailure, OutsideSuggester } from '../workspace/suggesters/suggesters';
import type { TextProposals } from './openProposals';

/** A chat endpoint's choices are passed on this often, and a text that was opened meanwhile gets its turn. */
const ROUND_MS = 3000;
/** A file of predictions may have a fault in every record. */
const MAX_PROBLEMS = 100;

export type SuggesterSetup = Pick<LinkerSettings, 'suggesters' | 'configFile'>;

export interface TextToAsk {
  path: string;
  id: string;
  text: string;
  /** The open terms, if there is a chat endpoint. */
  questions?: Serialized<Question[]>;
  /** Where the user has decided. Nobody is asked about these words. */
  decided: Span[];
}

export interface SuggesterEvents {
  /** Gives all that the suggesters have said about a text. */
  onProposals(path: string, proposals: Serialized<TextProposals[]>): void;
  /** Replaces a suggester's problems. `failure` is the one among them that stops its suggestions. */
  onProblems(name: string, problems: Problem[], failure?: Problem): void;
  onBusy(name: string, isBusy: boolean): void;
}

/** What is kept for each suggester. */
class Lane {
  /** The paths of the texts that it has yet to look at. */
  readonly waiting = new Set<string>();
  /** By path, the first and the last version of the text that it was asked about. */
  readonly asked = new Map<string, { first: string; last: string }>();
  /** By prompt, a chat endpoint's choice, or undefined where it has failed. */
  readonly choices = new Map<string, Mention | undefined>();
  isRunning = false;
  mustOpen = true;
  problems: Problem[] = [];
  failure?: Problem;

  constructor(readonly suggester: OutsideSuggester) {}
}

export class SuggesterService {
  private lanes: Lane[] = [];
  /** The text that was asked about last comes last. */
  private readonly texts = new Map<string, TextToAsk>();
  private readonly proposals = new Map<string, Map<Lane, TextProposals>>();

  constructor(private readonly events: SuggesterEvents) {}

  start({ suggesters = [], configFile = '' }: SuggesterSetup): void {
    this.lanes = suggesters.map((settings) => {
      const lane: Lane = new Lane(
        new OutsideSuggester(
          settings,
          { configFile },
          {
            report: (problem) => lane.problems.length < MAX_PROBLEMS && lane.problems.push(problem),
            onFailure: (_, failure) => {
              const end = failure.isGivenUp
                ? '. It is off until you run "Referent: Refresh Suggesters"'
                : '';
              const message = describeFailure(settings, failure) + end;
              lane.failure = { severity: 'error', file: configFile, line: settings.line, message };
              this.showProblems(lane);
            },
          },
        ),
      );
      return lane;
    });
  }

  ask(text: TextToAsk): void {
    this.texts.delete(text.path);
    this.texts.set(text.path, text);
    for (const lane of this.lanes) {
      if (lane.suggester.isChat || lane.asked.get(text.path)?.last !== text.text) {
        lane.waiting.add(text.path);
        void this.run(lane);
      }
    }
  }

  forget(path: string): void {
    this.texts.delete(path);
    this.proposals.delete(path);
    this.lanes.forEach(({ asked, waiting }) => [asked, waiting].forEach((one) => one.delete(path)));
  }

  /** Reads a suggester's file again. */
  reread(name: string): void {
    for (const lane of this.lanes.filter(({ suggester }) => suggester.settings.name === name)) {
      lane.mustOpen = true;
      this.texts.forEach(({ path }) => lane.waiting.add(path));
      void this.run(lane);
    }
  }

  async stopModels(): Promise<void> {
    this.texts.clear();
    await Promise.all(this.lanes.flatMap(({ suggester }) => suggester.model?.stop() ?? []));
  }

  private async run(lane: Lane): Promise<void> {
    if (lane.isRunning) {
      return;
    }
    const { name } = lane.suggester.settings;
    const next = () => [...this.texts.values()].findLast(({ path }) => lane.waiting.has(path));
    lane.isRunning = true;
    this.events.onBusy(name, true);
    while (lane.mustOpen || next()) {
      const text = lane.mustOpen ? undefined : next();
      await (text ? this.answer(lane, text) : this.open(lane)).catch((error: unknown) => {
        const { settings } = lane.suggester;
        const { problem } = fileError(settings.kind === 'path' ? settings.path : name, error);
        lane.failure = {
          ...problem,
          message: `the suggester "${name}" failed: ${problem.message}`,
        };
      });
      this.showProblems(lane);
    }
    lane.isRunning = false;
    this.events.onBusy(name, false);
  }

  /** While a file is empty or cannot be read, a model may be writing it, and its last version stays in use. */
  private async open(lane: Lane): Promise<void> {
    const { suggester } = lane;
    Object.assign(lane, { mustOpen: false, problems: [], failure: undefined });
    const { settings } = suggester;
    const found = settings.kind === 'path' ? await statIfExists(settings.path) : undefined;
    if (!found) {
      suggester.forgetFile();
    }
    await (found?.isFile() && found.size === 0 ? undefined : suggester.open());
  }

  private async answer(lane: Lane, asked: TextToAsk): Promise<void> {
    const { suggester, waiting } = lane;
    const { path, text } = asked;
    const { model, isChat } = suggester;
    waiting.delete(path);
    if (model && isChat) {
      return this.publish(lane, asked, await this.chooseForRound(lane, model, asked));
    }
    const earlier = lane.asked.get(path);
    lane.asked.set(path, { first: earlier?.first ?? text, last: text });
    const mentions = await suggester.find(asked);
    // After a failure, the model's last answer is still the best that there is.
    if (mentions ?? !model) {
      this.publish(lane, asked, mentions ?? []);
    }
    // Typing would otherwise fill the cache with versions that never return.
    if (earlier && earlier.last !== earlier.first && earlier.last !== text) {
      await model?.cache.delete(earlier.last);
    }
  }

  /** Asks new questions for a while, and returns all the choices so far. */
  private async chooseForRound(lane: Lane, model: Model, asked: TextToAsk): Promise<Mention[]> {
    const { path, text, questions } = asked;
    const decided = new Set(asked.decided.map(({ start }) => start));
    const all = questions ? deserializeValue(questions) : [];
    const promptOf = memoize((question: Question) => promptFor(question, text));
    const deadline = Date.now() + ROUND_MS;
    for (const question of all.filter(({ spans }) => !decided.has(extent(spans).start))) {
      if (lane.choices.has(promptOf(question))) {
        continue;
      }
      if (Date.now() > deadline || this.texts.get(path) !== asked) {
        lane.waiting.add(path);
        break;
      }
      lane.choices.set(promptOf(question), await model.choose(question, text));
    }
    return all.flatMap((question) => {
      const choice = lane.choices.get(promptOf(question));
      return choice ? { ...choice, spans: question.spans } : [];
    });
  }

  private publish(lane: Lane, { path, text }: TextToAsk, mentions: Mention[]): void {
    const known = this.proposals.get(path) ?? new Map<Lane, TextProposals>();
    const { settings, isChat } = lane.suggester;
    const proposals = { source: settings.name, isChat, text, mentions };
    const last = known.get(lane);
    // An answer makes the editor link the text and ask again, so one that changes nothing must end there.
    const isSame =
      mentions.length + (last?.mentions.length ?? 0) === 0 || isDeepStrictEqual(last, proposals);
    if (!isSame && this.texts.has(path)) {
      this.proposals.set(path, known.set(lane, proposals));
      this.events.onProposals(
        path,
        serializeValue(this.lanes.flatMap((one) => known.get(one) ?? [])),
      );
    }
  }

  private showProblems({ suggester, problems, failure }: Lane): void {
    this.events.onProblems(suggester.settings.name, problems, failure);
  }
}
