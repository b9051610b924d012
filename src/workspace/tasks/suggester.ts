import type { Mention } from '../../model/mention';
import type { Span } from '../../text/span';

export interface SuggestRequest {
  path: string;
  text: string;
  /** Asks only for the mentions that touch this span. The answer comes quickly, and may miss distant evidence. */
  near?: Span;
}

/** A source of suggestions, such as the built-in linker. */
export interface Suggester {
  /** Whether its mentions may overlap stored ones. */
  readonly nested?: boolean;
  /**
   * Returns mentions in text order, or undefined while it has no knowledge base. The mentions may
   * share inner objects, so they must not be changed.
   */
  suggest(request: SuggestRequest, signal?: AbortSignal): Promise<Mention[] | undefined>;
}
