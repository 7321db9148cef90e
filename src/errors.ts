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

const IN_PARTS = 'Export the model in parts, or use a smaller --size';

export const outOfHeap = (): ZFightError =>
  new ZFightError(
    'there is not enough memory. Give Node more, as with NODE_OPTIONS=--max-old-space-size=8192, or export the model in parts.',
  );

/** How the engines word what they have run out of, and what to do then. */
const SHORTAGES: [message: RegExp, error: () => ZFightError][] = [
  [/reaching memory limit|heap out of memory/i, outOfHeap],
  [
    /call stack size|too much recursion/i,
    () =>
      new ZFightError(
        'there is not enough stack, as something in it is too long or nests too deeply. Export the model in parts.',
      ),
  ],
  [
    /allocation failed|out of memory|failed to allocate|(could not|cannot) allocate|WebAssembly\.Memory|\bOOM\b|cannot enlarge memory/i,
    () => new ZFightError(`there is not enough memory. Close other programs, or try --threads 1. ${IN_PARTS}.`),
  ],
  [
    /invalid (string|array|array buffer) length|invalid typed array length: \d|maximum size exceeded|string longer than|too many (properties|elements)/i,
    () => new ZFightError(`it needs more than JavaScript can hold in one piece of memory. ${IN_PARTS}.`),
  ],
];

/** For the lack of memory or stack, an error that says what to do. Any other comes back as it is. */
export function explained(error: unknown): unknown {
  if (error instanceof ZFightError || !(error instanceof Error)) return error;
  const shortage = SHORTAGES.find(([message]) => message.test(error.message))?.[1]();
  return shortage ? Object.assign(shortage, { cause: error }) : error;
}

/** Does some work, which may be asynchronous, and explains a lack of memory or stack. */
export function explaining<Result>(work: () => Result): Result {
  const rethrow = (error: unknown): never => {
    throw explained(error);
  };
  try {
    const result = work();
    return result instanceof Promise ? (result.catch(rethrow) as Result) : result;
  } catch (error) {
    return rethrow(error);
  }
}

/** What the user is told of any failure. */
export function describeFailure(thrown: unknown): { message: string; isInternal: boolean } {
  const error = explained(thrown);
  const message = messageOf(error);
  return error instanceof ZFightError
    ? { message, isInternal: false }
    : { message: `internal error: ${message}`, isInternal: true };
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
