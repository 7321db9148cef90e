/** Where a fault is: a file, and a place in it such as `line 3, column 7` or `objects[2].indices`. */
export interface Place {
  file?: string;
  where?: string;
}

/**
 * Bad input or usage. The message says what was found, what was expected and what to do.
 * The command line prints it without a stack trace and exits 2.
 */
export class ZFightError extends Error {
  override readonly name = 'ZFightError';
  readonly problem: string;
  readonly place: Place;

  constructor(problem: string, place: Place = {}) {
    super([place.file, place.where, problem].filter(Boolean).join(': '));
    this.problem = problem;
    this.place = place;
  }
}

/** The result of some work, or undefined if it throws. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
