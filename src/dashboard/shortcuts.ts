/** The fields of a `KeyboardEvent` that shortcuts use. */
interface KeyPress {
  key: string;
  code: string;
  shiftKey: boolean;
}

/**
 * Returns the character that a key counts as in a shortcut: the one that it types, or else the one
 * at its position on an English keyboard. A Russian layout has no Latin letters, and a French one
 * needs Shift for digits.
 */
export function shortcutOf({ key, code, shiftKey }: KeyPress): string {
  if (/^[a-z\d/]$/i.test(key)) {
    return key.toLowerCase();
  }
  if (/^Key[A-Z]$/.test(code) && /^(?!\p{Script=Latin})[\p{L}\p{M}]+$/u.test(key)) {
    return code.slice(-1).toLowerCase();
  }
  if (/^Digit\d$/.test(code) && !shiftKey) {
    return code.slice(-1);
  }
  // Without Num Lock, number pad keys keep names such as End, and so still navigate.
  return code === 'Slash' && !shiftKey ? '/' : key;
}
