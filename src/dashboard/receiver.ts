// The page's copy of the extension's state. `Sender` is the other end.
import { digestsOf, joinValue } from '../util/splitValue';
import type {
  Activity,
  DashboardState,
  Finished,
  HostMessage,
  PageMessage,
  Results,
} from './protocol';
import { revised } from './revisions';

/** How many parts are asked for at a time. */
const PARTS_AT_ONCE = 40;

export class Receiver {
  activity: Activity = { isRefreshing: false };
  /** The last finished evaluation. It stays visible while other files are scored. */
  latest?: Finished;
  /** Results whose parts are still being fetched. Meanwhile the earlier ones are shown and revised. */
  private incoming?: Results & { missing: Set<string> };
  private isFetching = false;
  private parts = new Map<string, unknown[]>();

  constructor(
    private readonly send: (message: PageMessage) => void,
    public state: DashboardState = { status: 'loading' },
  ) {}

  /** Returns whether there is anything new to show. */
  receive(message: HostMessage): boolean {
    switch (message.type) {
      case 'state':
        this.incoming = undefined;
        this.state = message.state;
        this.latest = message.state.status === 'loading' ? this.latest : undefined;
        return true;
      case 'activity':
        this.activity = message.activity;
        return true;
      case 'results': {
        const missing = digestsOf(message.results.evaluation).filter((one) => !this.parts.has(one));
        this.incoming = { ...message.results, missing: new Set(missing) };
        return this.fetchOrShow();
      }
      case 'parts':
        for (const { digest, json } of message.parts) {
          this.parts.set(digest, JSON.parse(json) as unknown[]);
          this.incoming?.missing.delete(digest);
        }
        this.isFetching = false;
        return this.fetchOrShow();
      case 'revision':
        this.incoming?.revisions.push(message.revision);
        return this.isAboutShown() && this.change((shown) => revised(shown, message.revision));
      case 'answers':
        return this.change((shown) => ({
          ...shown,
          keptAnswers: { ...shown.keptAnswers, [message.digest]: message.answers },
        }));
    }
  }

  private isAboutShown(): boolean {
    return !this.incoming || this.incoming.finished.run === this.latest?.run;
  }

  private change(edit: (shown: Finished) => Finished): boolean {
    this.latest &&= edit(this.latest);
    this.state = (this.state.status === 'finished' && this.latest) || this.state;
    return true;
  }

  /** One request is open at a time, so that a fix's new score never waits behind many parts. */
  private fetchOrShow(): boolean {
    const { incoming } = this;
    if (incoming?.missing.size === 0) {
      this.show(incoming);
      return true;
    }
    if (incoming && !this.isFetching) {
      this.isFetching = true;
      this.send({ type: 'readParts', digests: [...incoming.missing].slice(0, PARTS_AT_ONCE) });
    }
    return false;
  }

  private show({ finished, evaluation, revisions }: Results): void {
    const keptAnswers = this.isAboutShown() ? this.latest?.keptAnswers : undefined;
    const whole = { ...finished, keptAnswers, evaluation: joinValue(evaluation, this.parts) };
    this.state = this.latest = revisions.reduce(revised, whole);
    this.incoming = undefined;
    const used = new Set(digestsOf(evaluation));
    this.parts = new Map([...this.parts].filter(([digest]) => used.has(digest)));
  }
}
