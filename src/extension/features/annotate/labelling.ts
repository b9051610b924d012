// The commands that give a mention a class or an attribute of the project's scheme.
import * as vscode from 'vscode';
import type { Verdict } from '../../../model/operations';
import {
  isFlag,
  nextValue,
  valueOf,
  withAttribute,
  type Scheme,
  type SchemeAttribute,
  type SchemeEntry,
} from '../../../model/scheme';
import { keyTitle } from '../../../workspace/config/schemeKeys';
import { inertLabel, inform } from '../../ui/messages';
import { amend, askAndTrack, decide } from './decisions';
import { showStatus } from './statusMessage';
import { quotedWords, type CommandContext, type Subject, type Target } from './target';

export function schemeOf({ text }: Pick<Subject, 'text'>): Scheme | undefined {
  return text.project.config?.scheme;
}

/** What a key does to a mention, if the scheme has that key. */
export function actionOfKey(scheme: Scheme | undefined, key: string) {
  const ofClass = scheme?.classes.find((one) => one.key === key);
  const attribute = scheme?.attributes.find((one) => one.key === key);
  if (ofClass) {
    return (context: CommandContext, target: Target) => setClass(context, target, ofClass.name);
  }
  return (
    attribute &&
    ((context: CommandContext, target: Target) =>
      setValue(context, target, attribute, nextValue(target.mention, attribute)))
  );
}

/** With classes only, this decides the mention. Otherwise its link is still to be decided. */
export async function setClass(
  context: CommandContext,
  target: Target,
  className: string | undefined,
): Promise<void> {
  const { link, status } = target.mention;
  if (className !== undefined && schemeOf(target)?.classesOnly) {
    const verdict: Verdict = link
      ? { status: 'REVIEWED', link, className }
      : { status: 'REVIEWED', className };
    await decide(context, target, verdict);
    return;
  }
  // Without its class, a mention that has no link is open again.
  const isReopened = className === undefined && status === 'REVIEWED' && !link;
  await amend(context, target, `the class of ${quotedWords(target)}`, {
    className,
    status: isReopened ? 'TO_DISAMBIGUATE' : status,
  });
}

async function setValue(
  context: CommandContext,
  target: Target,
  attribute: SchemeAttribute,
  value: string | undefined,
): Promise<void> {
  const { attributes } = withAttribute(target.mention, attribute, value);
  await amend(context, target, `${attribute.name} of ${quotedWords(target)}`, { attributes });
  showStatus(`${quotedWords(target)} · ${describeValue(attribute, value)}`);
}

function describeValue(attribute: SchemeAttribute, value: string | undefined): string {
  const { name } = attribute;
  if (isFlag(attribute)) {
    return value === 'true' ? name : `not ${name}`;
  }
  return value === undefined ? `no ${name}` : `${name}: ${value}`;
}

/** A row of a list, with the entry's key and help. */
export function rowOfEntry({ name, key, help }: SchemeEntry): vscode.QuickPickItem {
  return {
    label: inertLabel(name),
    description: key && keyTitle(key),
    detail: help && inertLabel(help),
  };
}

export async function chooseClass(context: CommandContext, target: Target): Promise<void> {
  const asked = await askAndTrack(target, () => askClass(context, target));
  await (asked?.answer && setClass(context, asked, asked.answer.className));
}

export function askClass({ keys }: CommandContext, target: Subject) {
  const { classes = [], classesOnly } = schemeOf(target) ?? {};
  const rows = classes.map((one) => ({ ...rowOfEntry(one), className: one.name }));
  // Enter keeps the class that the mention has.
  const [current, others] = [true, false].map((isCurrent) =>
    rows.filter(({ className }) => (className === target.mention.className) === isCurrent),
  );
  const none = classesOnly ? [] : [{ label: 'No class', className: undefined }];
  const title = inertLabel(`Class of ${quotedWords(target)}`);
  return keys.answerTo(vscode.window.showQuickPick([...current, ...others, ...none], { title }));
}

interface ValueRow extends vscode.QuickPickItem {
  attribute?: SchemeAttribute;
  value?: string;
}

export async function chooseAttribute(context: CommandContext, target: Target): Promise<void> {
  const rows = schemeOf(target)?.attributes.flatMap((one) => rowsOfValues(one, target)) ?? [];
  if (rows.length === 0) {
    inform('This project has no attributes. Declare them under "scheme" in referent.json.');
    return;
  }
  const title = inertLabel(`Attribute of ${quotedWords(target)}`);
  const asked = await askAndTrack(target, () =>
    context.keys.answerTo(vscode.window.showQuickPick(rows, { title })),
  );
  if (asked?.answer?.attribute) {
    await setValue(context, asked, asked.answer.attribute, asked.answer.value);
  }
}

function rowsOfValues(attribute: SchemeAttribute, { mention }: Target): ValueRow[] {
  const { key, values, default: implied } = attribute;
  const rows = [...values, ...(implied === undefined ? [undefined] : [])].map((value) => ({
    label: inertLabel(describeValue(attribute, value)),
    description: value === valueOf(mention, attribute) ? '$(check) now' : undefined,
    attribute,
    value,
  }));
  return [{ label: keyTitle(key ?? ''), kind: vscode.QuickPickItemKind.Separator }, ...rows];
}
