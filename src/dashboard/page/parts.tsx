import type { ComponentChildren } from 'preact';
import { answersOf, type Answer, type Case, type Context } from '../../evaluate/causes/types';
import { describeAnswer, OUTCOME_HINTS, outcomeName } from '../wording';
import { useBoard } from './board';
import { useSavedScroll } from './hooks';

export function Page({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <div class="page" ref={useSavedScroll(name)}>
      {children}
    </div>
  );
}

export function Empty({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <div class="nothing" role="status">
      <h2>{title}</h2>
      <p class="muted">{children}</p>
    </div>
  );
}

/** Stands in for what needs the full report, until that has come. */
export function Pending({ what }: { what: string }) {
  const { limitation } = useBoard();
  return limitation === undefined ? (
    <Empty title={`Working out ${what}…`}>The scores and the first errors are there already.</Empty>
  ) : (
    <Empty title={`No ${what}`}>{limitation}</Empty>
  );
}

export function OutcomeLabel({ item: { outcome, shifted, scope } }: { item: Case }) {
  const { system } = useBoard();
  if (system.classesOnly && scope === 'type') {
    return (
      <span
        class="outcome"
        data-outcome="wrong-link"
        title="The span is right, but the class is not"
      >
        wrong class
      </span>
    );
  }
  return (
    <span
      class="outcome"
      data-outcome={outcome}
      title={shifted ? 'The two spans overlap but differ' : OUTCOME_HINTS[outcome]}
    >
      {shifted ? 'shifted' : outcomeName(outcome, system)}
    </span>
  );
}

/** Shows a mention in its context on one line, truncated at both ends. */
export function ContextLine({ context: { before, mention, after } }: { context: Context }) {
  return (
    <div class="context">
      <span class="before">
        <bdi>{before}</bdi>
      </span>
      <mark>{mention}</mark>
      <span class="after">{after}</span>
    </div>
  );
}

export function Concepts({ concepts }: Pick<Answer, 'concepts'>) {
  return (
    <>
      {concepts.map(({ id, name }, index) => (
        <span key={index}>
          {index > 0 && ' + '}
          {name && `${name} `}
          <code class={name ? undefined : 'bare'}>{id}</code>
        </span>
      ))}
    </>
  );
}

/** Shows an answer. `showsWords` adds its text, for a shifted span where the two sides differ. */
export function AnswerText({ answer, showsWords }: { answer?: Answer; showsWords?: boolean }) {
  if (useBoard().system.classesOnly && answer?.kind === 'none' && answer.className) {
    return <>{(showsWords ? `“${answer.words}” → ` : '') + answer.className}</>;
  }
  return (
    <>
      {answer && showsWords && `“${answer.words}” → `}
      {answer?.kind === 'concepts' ? (
        <Concepts concepts={answer.concepts} />
      ) : (
        <em class="muted">{describeAnswer(answer)}</em>
      )}
      {answer?.className !== undefined && <span class="muted"> · {answer.className}</span>}
    </>
  );
}

/** Shows the gold or system answer of a case, falling back on a mention of an unscored class. */
export function SideAnswer({ item, side }: { item: Case; side: 'gold' | 'system' }) {
  const { otherClass, shifted, wrongAttributes = [] } = item;
  if (item[side] || !otherClass) {
    return (
      <>
        <AnswerText answer={item[side]} showsWords={shifted} />
        {wrongAttributes.map((wrong) => ` · ${wrong.name}: ${wrong[side] ?? 'no value'}`)}
      </>
    );
  }
  return (
    <>
      <em class="muted">of another class:</em>{' '}
      <AnswerText answer={otherClass} showsWords={!answersOf(item).includes(otherClass)} />
    </>
  );
}

export function Side({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <div class="side">
      <span class="side-name muted" title={name}>
        {name}
      </span>{' '}
      <span class="side-answer">{children}</span>
    </div>
  );
}
