// The part of the editor's linker that runs in a linker thread.
import type { OfferAnswer } from '../annotations/offers';
import type { MarkedWords, Passage } from '../annotations/passage';
import { deserializeValue, serializeValue, type Serialized } from '../io/serialized';
import { sensesOfWords } from '../link/candidates';
import { choicesFor, type ChoicesRequest } from '../link/choices';
import { acceptsOf } from '../link/learning/memory';
import { likelyMentions } from '../link/likelyMentions';
import type { Linker } from '../link/linker';
import { questionsAbout, withChoices, type Question } from '../link/outside/choices';
import { withProposals } from '../link/outside/proposals';
import { blocksAfter, previewOverrides, type PendingOverride } from '../link/previewOverrides';
import type { LinkedText } from '../link/regions';
import { markupOfFile } from '../model/document';
import type { Mention, MentionData } from '../model/mention';
import { plainWords } from '../text/runningText';
import { extent, touches, type Span } from '../text/span';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import { addCounts, exampleLister, type ExampleCounts } from '../workspace/learning/exampleCounts';
import {
  replaceExamples,
  withTrainedState,
  type TrainedState,
} from '../workspace/learning/learning';
import {
  EndpointSimilarity,
  tryEmbeddings,
  type EmbeddingsEvents,
} from '../workspace/vocabulary/embeddings';
import type { SuggestRequest } from '../workspace/tasks/suggester';
import type { CompiledVocabulary } from '../workspace/vocabulary/vocabularyCache';
import { openLinker } from '../workspace/vocabulary/vocabulary';
import { NearbySections } from './nearbySections';
import { OpenProposals, type TextProposals } from './openProposals';
import { withSuggestions } from '../model/withSuggestions';
import { mentionsInMarkup } from '../model/xmlMentions';

export type LinkerEvents = Required<EmbeddingsEvents>;

export interface LinkerSetup {
  compiled: CompiledVocabulary;
  settings: LinkerSettings;
}

/** Everything that the editor's linker has learnt. */
export interface Learnt {
  /** What the last job read from the files. */
  trained?: Serialized<TrainedState>;
  /** By `keyOfText`, the examples of the texts that changed in this window. They replace the trained ones. */
  changedTexts: Map<string, ExampleCounts>;
}

export interface TextToLink extends SuggestRequest {
  overrides: readonly PendingOverride[];
}

export interface LinkResult {
  mentions: Mention[];
  /** A sentence for each step that failed. The other steps have still run. */
  failures: string[];
  /** For a whole text in a project with a chat endpoint: the terms that are open without it. */
  questions?: Serialized<Question[]>;
  /** The text's proposals, if they had to be moved to this version of it. */
  moved?: Serialized<TextProposals[]>;
}

/** Call `load` first. No method but `fetchEmbeddings` waits, so each sees the effect of all earlier calls. */
export class LinkerService {
  private loaded?: {
    linker: Linker;
    listExamples: ReturnType<typeof exampleLister>;
    nearby: NearbySections;
    hasChat: boolean;
  };
  private changedTexts: Learnt['changedTexts'] = new Map();
  private readonly proposals = new OpenProposals();

  constructor(private readonly events: LinkerEvents) {}

  private get state() {
    if (!this.loaded) {
      throw new Error('The knowledge base is not loaded.');
    }
    return this.loaded;
  }

  load({ compiled, settings }: LinkerSetup, learnt: Learnt): void {
    this.loaded?.linker.resources.similarity.stop?.();
    const linker = tryEmbeddings(openLinker(compiled, settings), settings, this.events);
    const nearby = new NearbySections(compiled);
    const hasChat = settings.suggesters?.some(({ kind }) => kind === 'chat') ?? false;
    this.loaded = { linker, listExamples: exampleLister(linker.resources), nearby, hasChat };
    this.setLearnt(learnt);
  }

  setLearnt({ trained, changedTexts }: Learnt): void {
    const { state } = this;
    state.linker = withTrainedState(state.linker, trained && deserializeValue(trained));
    this.changedTexts = new Map();
    changedTexts.forEach((counts, key) => this.changeExamples(key, counts));
  }

  /** Adds to the counts of one text, which start at zero. */
  changeExamples(key: string, difference: ExampleCounts): void {
    const { linker, listExamples } = this.state;
    const counts = this.changedTexts.get(key) ?? new Map<string, number>();
    addCounts(counts, difference);
    this.changedTexts.set(key, counts);
    replaceExamples(linker, key, listExamples(counts));
  }

  /** Replaces what the suggesters have said about a text. */
  setProposals(path: string, proposals: Serialized<TextProposals[]> | undefined): void {
    this.proposals.set(path, proposals);
  }

  /** Compares by trigrams where an embedding has not been fetched yet. */
  suggest({ path, text, near, overrides }: TextToLink): LinkResult {
    const document = { text, markup: markupOfFile(path), sections: [] };
    const { proposals, moved } = this.proposals.follow(path, text, { isQuick: !!near });
    if (!near) {
      const { open, ...result } = this.link(document, overrides, proposals);
      const { hasChat, linker } = this.state;
      const { knowledgeBase } = linker.resources;
      const questions = hasChat ? serializeValue(questionsAbout(open, knowledgeBase)) : undefined;
      return { ...result, questions, moved };
    }
    const sections = this.state.nearby.around(near, document);
    // A document without sections would be linked as a whole.
    if (sections.length === 0) {
      return { mentions: [], failures: [] };
    }
    const { mentions, failures } = this.link({ text, sections }, overrides, proposals);
    return { mentions: mentions.filter(({ spans }) => touches(extent(spans), near)), failures };
  }

  private link(
    document: LinkedText,
    overrides: readonly PendingOverride[],
    proposals: TextProposals[],
  ) {
    const { knowledgeBase } = this.state.linker.resources;
    const linker = this.state.linker.with({ blocks: blocksAfter(overrides, knowledgeBase) });
    const failures: string[] = [];
    const found = linker.suggest(document, { onFailure: (message) => failures.push(message) });
    const own = previewOverrides(found, document, overrides, knowledgeBase);
    const [finders, chats] = [false, true].map((kind) =>
      proposals.filter(({ isChat }) => isChat === kind),
    );
    const open = withProposals(own, finders, { linker, document });
    const shown = withSuggestions(
      mentionsInMarkup(document.text ?? ''),
      withChoices(open, chats),
      linker.resources,
    );
    return { mentions: withSharedData(shown), failures, open };
  }

  readMarked(text: string, spans: Span[]): MarkedWords {
    const { linker } = this.state;
    const { knowledgeBase, memory } = linker.resources;
    // A step that fails here is left out, as it is for the whole text.
    const options = { given: [{ spans }], onFailure: () => undefined };
    const words = plainWords(text, spans);
    return {
      mention: linker.suggest({ text, sections: [] }, options).at(0),
      areKnown:
        sensesOfWords(knowledgeBase, words).length > 0 || acceptsOf(memory.recall(words)) > 0,
    };
  }

  offers(request: ChoicesRequest, longer: Passage[]): OfferAnswer {
    const readings = longer.map(({ passage, spans }) => this.readMarked(passage, spans));
    return { choices: choicesFor(this.state.linker, request), readings };
  }

  likelyMentions({ path, text, near, overrides }: Required<TextToLink>): Span[] {
    const { linker, nearby } = this.state;
    const sections = nearby.around(near, { text, markup: markupOfFile(path), sections: [] });
    const blocks = blocksAfter(overrides, linker.resources.knowledgeBase);
    const found =
      sections.length > 0 ? likelyMentions(linker.with({ blocks }), { text, sections }) : [];
    return found.filter((span) => touches(span, near));
  }

  /** Fetches the embeddings that `suggest` has lacked, and returns whether there were any. */
  async fetchEmbeddings(): Promise<boolean> {
    return (await this.state.linker.resources.similarity.fetchMissing?.()) ?? false;
  }

  /** Takes an embedding that another thread has fetched. */
  addVector(digest: string, vector: Float32Array): void {
    const { similarity } = this.state.linker.resources;
    if (similarity instanceof EndpointSimilarity) {
      similarity.addVector(digest, vector);
    }
  }
}

/** Lets equal mentions share their inner objects, which are then copied to the editor only once. */
function withSharedData(mentions: Mention[]): Mention[] {
  const known = new Map<string, MentionData>();
  return mentions.map(({ spans, ...data }) => {
    const json = JSON.stringify(data);
    if (!known.has(json)) {
      // Parsing leaves out the undefined fields, which would be copied for each mention.
      known.set(json, JSON.parse(json) as MentionData);
    }
    return { spans, ...(known.get(json) ?? data) };
  });
}
