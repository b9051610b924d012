// The editor's linker. It stays in a thread of its own, where it is warm and holds up no key.
import type { MessagePort } from 'node:worker_threads';
import { sensesOfWords } from '../link/candidates';
import { acceptsOf } from '../link/learning/memory';
import type { TrainingExample } from '../link/learning/model';
import type { Linker } from '../link/linker';
import type { Mention } from '../model/mention';
import { messageOf } from '../util/problems';
import { quote, type Span } from '../text/span';
import { tryEmbeddings } from '../workspace/vocabulary/embeddings';
import { relearn } from '../workspace/learning/learning';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import type { RelayReply, RelayRequest } from './serviceRelay';
import { teachShared, type SharedLearnt } from './sharedLearning';
import { unseal, type Sealed } from '../workspace/vocabulary/sharedMemory';
import { suggestPacked, type Found, type TextToLink } from './suggestJob';
import { openLinker, type SharedVocabulary } from '../workspace/vocabulary/vocabulary';

export interface LinkerSetup {
  compiled: SharedVocabulary;
  settings: LinkerSettings;
  learnt: SharedLearnt;
}

/** What the linker makes of words that a person has marked. */
export interface MarkedWords {
  mention?: Mention;
  /** They are a label or have been linked before. The meanings of other words are guesses. */
  areKnown: boolean;
}

/** Arguments and results are plain data. `load` comes first. */
export class LinkerService {
  private loaded?: Linker;

  constructor(private readonly onFallback: (message: string) => void) {}

  private get linker(): Linker {
    if (!this.loaded) {
      throw new Error('The knowledge base is not loaded.');
    }
    return this.loaded;
  }

  load({ compiled, settings, learnt }: LinkerSetup): void {
    this.loaded?.resources.similarity.stop?.();
    const linker = openLinker(compiled, settings);
    this.loaded = teachShared(tryEmbeddings(linker, settings, this.onFallback), learnt);
  }

  teach(learnt: SharedLearnt): void {
    this.loaded = teachShared(this.linker, learnt);
  }

  remember({
    key,
    trainingExamples,
  }: {
    key: string;
    trainingExamples: Sealed<TrainingExample[]>;
  }): void {
    relearn(this.linker, key, unseal(trainingExamples));
  }

  suggest(request: TextToLink & { fetchesEmbeddings: boolean }): Promise<Found> {
    return suggestPacked(this.linker, request);
  }

  readMarked({ text, spans }: { text: string; spans: Span[] }): MarkedWords {
    const { knowledgeBase, memory } = this.linker.resources;
    // A step that fails here is left out, as it is for the whole text.
    const options = { given: [{ spans }], onFailure: () => undefined };
    const words = quote(text, spans);
    return {
      mention: this.linker.suggest({ text, sections: [] }, options).at(0),
      areKnown:
        sensesOfWords(knowledgeBase, words).length > 0 || acceptsOf(memory.recall(words)) > 0,
    };
  }
}

export type Method = keyof LinkerService;
export type Argument<Name extends Method> = Parameters<LinkerService[Name]>[0];
export type Result<Name extends Method> = Awaited<ReturnType<LinkerService[Name]>>;

export interface LinkerRequest {
  /** Absent where nobody waits for an answer. */
  id?: number;
  method: Method;
  argument: unknown;
}

export type LinkerMessage =
  | { type: 'done'; id: number; result: unknown }
  | { type: 'failed'; id?: number; message: string }
  | { type: 'fallback'; message: string }
  | RelayRequest;

export function serveLinker(port: MessagePort): void {
  const post = (message: LinkerMessage) => port.postMessage(message);
  const linker = new LinkerService((message) => post({ type: 'fallback', message }));
  const answer = async ({ id, method, argument }: LinkerRequest) => {
    try {
      const result = await linker[method](argument as never);
      if (id !== undefined) {
        post({ type: 'done', id, result });
      }
    } catch (error) {
      post({ type: 'failed', id, message: messageOf(error) });
    }
  };
  port.on('message', (message: LinkerRequest | RelayReply) => {
    if ('method' in message) {
      void answer(message);
    }
  });
}
