/** What a shortcut needs of a `KeyboardEvent`. */
export interface KeyPress {
  key: string;
  code: string;
  shiftKey: boolean;
}

/**
 * The letter, digit or sign that a key stands for in a shortcut. That is what it types, or else what
 * it types on an English keyboard: a Russian one has no Latin letters, and a French one shifts its digits.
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
  // Without Num Lock the number pad's keys move, and have names such as End.
  return code === 'Slash' && !shiftKey ? '/' : key;
}
