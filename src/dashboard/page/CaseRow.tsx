import type { Answer, Case } from '../../evaluate/causes/types';
import { OUTCOME_HINTS } from './Outcomes';

export function CaseRow({ item }: { item: Case }) {
  const { outcome, documentId, context, gold, system, shifted, cause } = item;
  return (
    <>
      <span
        class="outcome"
        title={cause ? `Suggested: ${cause.name}. ${cause.evidence}` : OUTCOME_HINTS[outcome]}
      >
        {shifted ? 'shifted' : outcome}
      </span>
      <span class="document muted" title={`Document ${documentId}`}>
        {documentId}
      </span>
      <div class="context" title={context.before + context.mention + context.after}>
        <span class="before">
          <bdi>{context.before}</bdi>
        </span>
        <mark>{context.mention}</mark>
        <span class="after">{context.after}</span>
      </div>
      <Side name="Gold" answer={gold} shifted={shifted} />
      <Side name="System" answer={system} shifted={shifted} />
    </>
  );
}

interface SideProps {
  name: string;
  answer?: Answer;
  shifted?: boolean;
}

function Side({ name, answer: shown, shifted }: SideProps) {
  return (
    <div class="side" title={shown?.concepts.map(describeConcept).join('\n')}>
      <span class="side-name muted">{name}</span> {!shown && <em class="muted">no mention</em>}
      {shown && shifted && <em class="muted">marks “{shown.words}” as </em>}
      {shown && <Link answer={shown} />}
      {shown?.className !== undefined && <span class="muted"> · {shown.className}</span>}
    </div>
  );
}

function describeConcept({ id, name }: Answer['concepts'][number]): string {
  return name ? `${name} (${id})` : id;
}

function Link({ answer }: { answer: Answer }) {
  if (answer.kind !== 'concepts') {
    return answer.kind === 'nil' ? <code>NIL</code> : <em>no link</em>;
  }
  return (
    <>
      {answer.concepts.map(({ id, name }, index) => (
        <span key={index}>
          {index > 0 && ' + '}
          {name && `${name} `}
          <code>{id}</code>
        </span>
      ))}
    </>
  );
}
