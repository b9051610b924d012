// Asks an OpenAI-compatible chat endpoint which candidate a term means.
import * as v from 'valibot';
import { parseJsonLine, type Checked } from '../../io/json';
import type { Question } from '../../link/outside/choices';
import { extent } from '../../text/span';
import { collapseSpace, shorten } from '../../util/strings';
import { askService, Refusal, type ServiceRequest } from '../trust/service';
import { asRead } from '../../text/runningText';

/** How many characters on each side of a term are sent, within its paragraph. */
const CONTEXT_LENGTH = 300;
const NONE = 'none';
const BAD_REQUEST = [400, 422];

export function promptFor({ spans: own, candidates }: Question, source: string): string {
  const { text, spans } = asRead(source, own);
  const { start, end } = extent(spans);
  const before = text
    .slice(Math.max(0, start - CONTEXT_LENGTH), start)
    .split(/\n\s*\n/)
    .at(-1);
  const [after] = text.slice(end, end + CONTEXT_LENGTH).split(/\n\s*\n/);
  const passage = collapseSpace(`${before}[[${text.slice(start, end)}]]${after}`);
  return [
    // Cutting the passage may have split a character, which some servers refuse.
    `Text: ${passage.replace(/\p{Cs}/gu, '')}`,
    '',
    'Which of these concepts do the words in [[double brackets]] mean?',
    ...candidates.map(({ id, description }, index) => `${index + 1}. ${description} (${id})`),
    '',
    `Answer with {"choice": "NUMBER"}, or with {"choice": "${NONE}"} if no concept fits.`,
  ].join('\n');
}

const completionSchema = v.object({
  choices: v.looseTuple([v.object({ message: v.object({ content: v.nullish(v.string(), '') }) })]),
});

export class ChatEndpoint {
  /** Some servers and models refuse a temperature or a schema. */
  private takesOptions = true;

  constructor(
    private readonly target: Omit<ServiceRequest, 'body'>,
    private readonly model: string | undefined,
    private readonly signal: AbortSignal,
  ) {}

  /** Returns the model's reply, or throws an error with a message for the user. */
  async ask(prompt: string, candidateCount: number): Promise<string> {
    if (!this.takesOptions) {
      return this.post(prompt);
    }
    try {
      return await this.post(prompt, optionsFor(candidateCount));
    } catch (error) {
      if (!(error instanceof Refusal && BAD_REQUEST.includes(error.status))) {
        throw error;
      }
      const reply = await this.post(prompt);
      this.takesOptions = false;
      return reply;
    }
  }

  private async post(prompt: string, options: object = {}): Promise<string> {
    const { target, model, signal } = this;
    const body = JSON.stringify({
      model,
      messages: [{ role: 'user', content: prompt }],
      ...options,
    });
    return replyOf(await askService({ ...target, url: completionsAt(target.url), body }, signal));
  }
}

/** Users give the server alone, its base address, or the whole address. */
function completionsAt(written: string): string {
  const address = new URL(written);
  const base = address.pathname.replace(/(\/chat\/completions)?\/*$/, '');
  address.pathname = `${address.pathname === '/' ? '/v1' : base}/chat/completions`;
  return address.href;
}

function optionsFor(candidateCount: number): object {
  const numbers = Array.from({ length: candidateCount }, (_, index) => String(index + 1));
  const schema = {
    type: 'object',
    properties: { choice: { type: 'string', enum: [...numbers, NONE] } },
    required: ['choice'],
    additionalProperties: false,
  };
  return {
    temperature: 0,
    response_format: { type: 'json_schema', json_schema: { name: 'choice', strict: true, schema } },
  };
}

function replyOf(response: string): string {
  const parsed = parseJsonLine(completionSchema, response);
  if (parsed.fault !== undefined) {
    throw new Error(`the answer is no chat completion: ${shorten(response, 200)}`);
  }
  return parsed.value.choices[0].message.content;
}

/** Returns the id of the one candidate that a reply names by number or by id, or undefined for "none". */
export function readChoice(reply: string, { candidates }: Question): Checked<string | undefined> {
  const answer = (reply.split('</think>').at(-1) ?? '').trim();
  // A reason may follow the choice, and may speak of the other candidates.
  const statement =
    /"choice"\s*:\s*"?([^"}]*)/.exec(answer)?.[1] ??
    /^\d+(?=[.):]?$|[.):]\s[^\n]*$)/.exec(answer)?.[0] ??
    answer;
  const words = statement
    .split(/[\s"'`,]+/)
    .flatMap((word) => [word, word.replace(/^[([{*:]+|[)\]}*.:!]+$/g, '')]);
  const isNamed = (name: string) => words.includes(name);
  const byNumber = candidates.filter((_, index) => isNamed(String(index + 1)));
  const byId = candidates.filter(({ id }) => isNamed(id));
  const isNumber = /^\d+$/.test(statement) && byNumber.length === 1;
  const named = isNumber || byId.length === 0 ? byNumber : byId;
  const isNone = statement === '0' || words.some((word) => /^(none|null|nil)$/i.test(word));
  if (named.length + Number(isNone) === 1) {
    return { value: named.at(0)?.id };
  }
  return {
    fault:
      answer === ''
        ? 'the reply is empty'
        : `the reply names no single candidate: "${shorten(answer, 200)}"`,
  };
}
