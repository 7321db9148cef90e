const MOST_NAMES = 3;

/** What the adapter could not follow, gathered so that a thousand objects make one warning. */
export class Notes {
  private readonly names = new Map<string, Set<string>>();

  /** `problem` reads on from the objects' names and a colon. */
  add(problem: string, name: string): void {
    this.names.set(problem, (this.names.get(problem) ?? new Set<string>()).add(name));
  }

  warnings(): string[] {
    return [...this.names].map(([problem, names]) => {
      const shown = [...names].slice(0, MOST_NAMES).map((name) => `"${name}"`);
      const rest = names.size > MOST_NAMES ? ` and ${names.size - MOST_NAMES} more` : '';
      return `${shown.join(', ')}${rest}: ${problem}.`;
    });
  }
}
