// The suggesters that are asked: commands, addresses and chat endpoints.
import { dirname } from 'node:path';
import { mentionsOfAnswer } from '../../formats/modelOutput/answer';
import { parseJson, type Checked } from '../../io/json';
import { choiceOf, type Question } from '../../link/outside/choices';
import { isPlaced, type Mention } from '../../model/mention';
import { moveMentions } from '../../model/moveMentions';
import { messageOf } from '../../util/problems';
import { shorten } from '../../util/strings';
import type { TrustSettings } from '../config/linkerSettings';
import type { ModelSettings } from '../config/suggesterSettings';
import { askService } from '../trust/service';
import { permissionForCommand, requireConsent } from '../trust/trust';
import { AnswerCache } from './answerCache';
import { ChatEndpoint, promptFor, readChoice } from './chat';
import { CommandProcess, EndedQuietly, MAX_ANSWER_MEGABYTES } from './commandProcess';
import { inSource } from '../../model/xmlMentions';
import { runningTextOf } from '../../text/runningText';

const DEFAULT_TIMEOUT_SECONDS = 120;
/** One text may trip a model. After so many failures in a row, it is not asked any more. */
const MAX_FAILURES = 3;

export interface Failure {
  /** Holds the model's own error text, if it gave any. */
  cause: string;
  /** The model has answered, but with something that cannot be used. */
  isBadAnswer: boolean;
  /** It will not be asked again. */
  isGivenUp: boolean;
}

export interface ModelListener {
  onFailure(failure: Failure): void;
  /** A part of an answer was left out. */
  onFault(fault: string): void;
}

/** Asks a model one thing at a time, through a cache. It answers undefined where the model fails. */
export class Model {
  readonly tally = { asked: 0, cached: 0, unanswered: 0 };
  readonly cache: AnswerCache;
  private failuresInRow = 0;
  private process?: CommandProcess;
  private chat?: ChatEndpoint;
  private readonly stopping = new AbortController();

  constructor(
    readonly settings: ModelSettings,
    private readonly project: Required<TrustSettings>,
    private readonly listener: ModelListener,
  ) {
    this.cache = new AnswerCache(settings, project.configFile);
  }

  /** For a command or an address. The mentions that miss their words are marked as misplaced. */
  async find(id: string, text: string): Promise<Mention[] | undefined> {
    const running = runningTextOf(text);
    if (running) {
      const found = await this.find(id, running.text);
      return (
        found && [
          ...inSource(running, found.filter(isPlaced)),
          ...found.filter((one) => !isPlaced(one)),
        ]
      );
    }
    if (text.trim() === '') {
      return [];
    }
    const read = (answer: string) => readAnswer(answer, text);
    const found = await this.answer(text, () => this.send(asLine({ id, text })), read);
    found?.value.faults.forEach((fault) => this.listener.onFault(fault));
    return found?.value.mentions;
  }

  /** For a chat endpoint. */
  async choose(question: Question, text: string): Promise<Mention | undefined> {
    const prompt = promptFor(question, text);
    const chat = (this.chat ??= new ChatEndpoint(
      this.target('chat'),
      this.settings.model,
      this.stopping.signal,
    ));
    const ask = () => chat.ask(prompt, question.candidates.length);
    const chosen = await this.answer(prompt, ask, (reply) => readChoice(reply, question));
    return chosen && choiceOf(question, chosen.value);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.endProcess();
  }

  private async answer<Value>(
    question: string,
    ask: () => Promise<string>,
    read: (answer: string) => Checked<Value>,
  ): Promise<{ value: Value } | undefined> {
    this.tally.asked++;
    const cached = await this.cache.get(question);
    const known = cached === undefined ? undefined : read(cached);
    if (known && known.fault === undefined) {
      this.tally.cached++;
      return known;
    }
    if (this.failuresInRow >= MAX_FAILURES) {
      this.tally.unanswered++;
      return undefined;
    }
    let answer: string;
    try {
      answer = await ask();
    } catch (error) {
      return this.fail(messageOf(error), false);
    }
    const result = read(answer);
    if (result.fault !== undefined) {
      if (!/"error"\s*:/.test(answer)) {
        // A line that is no answer may be followed by the real one, which the next text would get.
        await this.endProcess();
      }
      return this.fail(result.fault, true);
    }
    this.failuresInRow = 0;
    await this.cache.set(question, answer);
    return result;
  }

  private fail(cause: string, isBadAnswer: boolean): undefined {
    this.tally.unanswered++;
    if (!this.stopping.signal.aborted) {
      const isGivenUp = ++this.failuresInRow >= MAX_FAILURES;
      this.listener.onFailure({ cause, isBadAnswer, isGivenUp });
    }
  }

  private async send(body: string): Promise<string> {
    const { settings, project } = this;
    if (settings.kind !== 'command') {
      return askService({ ...this.target('suggester'), body }, this.stopping.signal);
    }
    await requireConsent(project, permissionForCommand(settings.command));
    const isNew = !this.process;
    if (isNew) {
      await this.cache.noteStart();
    }
    this.stopping.signal.throwIfAborted();
    this.process ??= new CommandProcess(settings.command, dirname(project.configFile));
    try {
      return await this.process.ask(body, this.seconds);
    } catch (error) {
      await this.endProcess();
      // A script that ends after each answer is started again.
      return error instanceof EndedQuietly && !isNew
        ? this.send(body)
        : Promise.reject(error as Error);
    }
  }

  private async endProcess(): Promise<void> {
    await this.process?.stop();
    this.process = undefined;
  }

  private get seconds(): number {
    return this.settings.timeout ?? DEFAULT_TIMEOUT_SECONDS;
  }

  private target(purpose: 'suggester' | 'chat') {
    const { settings, project, seconds } = this;
    const url = settings.kind === 'command' ? '' : settings.url;
    return { project, purpose, url, limits: { seconds, megabytes: MAX_ANSWER_MEGABYTES } };
  }
}

/** Some programs also split their input at Unicode's own line breaks. */
function asLine(request: object): string {
  const escape = (sign: string) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(request).replace(/[\u0085\u2028\u2029]/g, escape);
}

function readAnswer(answer: string, text: string): ReturnType<typeof mentionsOfAnswer> {
  const parsed = parseJson(answer);
  const value = parsed.fault === undefined ? parsed.value : answer;
  const { text: repeated, ents, entities } = Object(value) as Record<string, unknown>;
  // A model that has changed the text, as by trimming it, counts its offsets in the changed one.
  const own = typeof repeated === 'string' && (ents ?? entities) ? repeated : text;
  const read = mentionsOfAnswer(value, own);
  if (read.fault !== undefined) {
    return { fault: `${read.fault} (it answered: ${shorten(answer, 200)})` };
  }
  return { value: { ...read.value, mentions: [...moveMentions(read.value.mentions, own, text)] } };
}
