import type { ComponentChildren } from 'preact';
import type { Activity, DashboardState, Finished } from '../protocol';
import { ClusterTables } from './analysis';
import { once, rerun, send } from './host';
import { Results } from './Results';
import { Undo } from './StatusBar';

interface Props {
  state: DashboardState;
  /**
   * The last finished evaluation. It stays visible while a new one runs, so the page does not jump.
   */
  latest?: Finished;
  activity: Activity;
}

export function App({ state, latest, activity }: Props) {
  const isLoading = state.status === 'loading';
  const isRefreshing = isLoading || activity.isRefreshing;
  return (
    <>
      {isRefreshing && <div class="progress" role="progressbar" aria-label="Evaluating" />}
      <Content
        state={isLoading && latest ? latest : state}
        activity={{ ...activity, isRefreshing }}
      />
    </>
  );
}

function Content({ state, activity }: Props) {
  switch (state.status) {
    case 'empty':
      return (
        <Placeholder title="No evaluation yet">
          <p>
            Choose gold annotations and the output of one or more systems to see their scores and
            every error in context. Each can be a file in any format that Referent reads, or a
            folder of annotated texts.
          </p>
          <button onClick={once(() => send({ type: 'chooseFiles' }))}>Evaluate…</button>
        </Placeholder>
      );
    case 'loading':
      return (
        <Placeholder title="Evaluating…">
          <p>The scores will appear here. The notification shows the progress and can cancel.</p>
        </Placeholder>
      );
    case 'failed':
      return <Failure state={state} activity={activity} />;
    case 'clusters':
      return (
        <div class="page">
          <ClusterTables title={state.title} report={state.report} />
        </div>
      );
    case 'finished': {
      const { gold, systems } = state.evaluation;
      const subject = JSON.stringify([gold, ...systems].map(({ name }) => name));
      return <Results key={subject} subject={subject} finished={state} activity={activity} />;
    }
  }
}

function Failure({ state, activity }: Props & { state: { status: 'failed' } }) {
  const { message, options } = state;
  return (
    <Placeholder title="The evaluation failed">
      <p class="notice error" role="alert">
        {message}
      </p>
      <p>Fix the cause and try again, or choose other files.</p>
      <div class="controls">
        <button onClick={() => rerun()}>Try Again</button>
        {options.className !== undefined && (
          <button class="secondary" onClick={() => rerun({ className: undefined })}>
            Score All Classes
          </button>
        )}
        <button class="secondary" onClick={once(() => send({ type: 'chooseFiles' }))}>
          Choose Files…
        </button>
        <Undo activity={activity} />
      </div>
    </Placeholder>
  );
}

function Placeholder({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <section class="placeholder">
      <h1>{title}</h1>
      {children}
    </section>
  );
}
