import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Answer, Case, Context } from '../../evaluate/causes/types';
import { describeAnswer, formatCount, OUTCOME_HINTS } from '../wording';
import { savedScroll, saveScroll } from './view';

/** A ref for an element that comes back to where it was scrolled. */
export function useSavedScroll(name: string) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = ref.current;
    const save = () => saveScroll(name, element?.scrollTop ?? 0);
    element?.scrollTo(0, savedScroll(name));
    element?.addEventListener('scroll', save);
    return () => element?.removeEventListener('scroll', save);
  }, [name]);
  return ref;
}

/** The inner size of an element. While it is hidden, it keeps its last. */
export function useSize(ref: { current: HTMLElement | null }): { width: number; height: number } {
  const [size, setSize] = useState({ width: window.innerWidth, height: window.innerHeight });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) {
      return;
    }
    const measure = () => {
      if (element.clientWidth > 0) {
        setSize({ width: element.clientWidth, height: element.clientHeight });
      }
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [ref]);
  return size;
}

/** The first items of a long list, and a button that shows more. */
export function useFirst<Item>(items: Item[], step: number): [Item[], ComponentChildren] {
  const [limit, setLimit] = useState(step);
  const more = items.length > limit && (
    <button class="link more" onClick={() => setLimit(limit * 3)}>
      Show more ({formatCount(items.length - limit)} left)
    </button>
  );
  return [items.slice(0, limit), more];
}

export function Page({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <div class="page" ref={useSavedScroll(name)}>
      {children}
    </div>
  );
}

interface CardProps {
  title: string;
  hint: ComponentChildren;
  isWide?: boolean;
  children: ComponentChildren;
}

export function Card({ title, hint, isWide, children }: CardProps) {
  return (
    <section class={isWide ? 'card wide' : 'card'}>
      <h2>{title}</h2>
      <p class="muted">{hint}</p>
      {children}
    </section>
  );
}

export function Meter({ share }: { share: number }) {
  return (
    <span class="meter">
      <span style={{ width: `${share * 100}%` }} />
    </span>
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

export function OutcomeLabel({ item: { outcome, shifted } }: { item: Case }) {
  return (
    <span
      class="outcome"
      data-outcome={outcome}
      title={shifted ? 'The two spans overlap but differ' : OUTCOME_HINTS[outcome]}
    >
      {shifted ? 'shifted' : outcome}
    </span>
  );
}

/** On one line, cut off at both ends. */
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

/** `showsWords` is for a shifted span, where the sides mark different words. */
export function AnswerText({ answer, showsWords }: { answer?: Answer; showsWords?: boolean }) {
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
