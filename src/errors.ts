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

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The result of some work. If it refuses its input, what `instead` gives. Any other error is a bug, and passes. */
export function unlessRefused<Result, Other = undefined>(
  work: () => Result,
  instead?: (refusal: ZFightError) => Other,
): Result | Other {
  try {
    return work();
  } catch (error) {
    if (error instanceof ZFightError) return instead?.(error) as Other;
    throw error;
  }
}

/** Does some work. If it refuses its input, the problem is thrown again as `reword` puts it. */
export const reworded = <Result>(work: () => Result, reword: (problem: string) => Error): Result =>
  unlessRefused(work, ({ problem }) => {
    throw reword(problem);
  });
