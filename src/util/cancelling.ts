export class Cancelled extends Error {
  constructor() {
    super('Cancelled');
  }
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) {
    throw new Cancelled();
  }
}
