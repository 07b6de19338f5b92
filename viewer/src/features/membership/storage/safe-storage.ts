/** Versioned values in the browser's storage or, where that is refused or full, in memory. */

const FORMAT = 1;

export class SafeStorage {
  private readonly memory = new Map<string, string>();

  /** Even getting at an area throws where storage is refused. */
  constructor(private readonly area: () => Storage) {}

  /** Whether all that it holds will outlast the page. */
  get isLasting(): boolean {
    return !this.memory.size;
  }

  keys(prefix: string): string[] {
    const stored = this.attempt((area) => Array.from({ length: area.length }, (_, at) => area.key(at) ?? ""));
    return [...new Set([...(stored ?? []), ...this.memory.keys()])].filter((key) => key.startsWith(prefix));
  }

  /** Null for what is absent, damaged, or in a newer release's format. */
  get<Value>(key: string): Partial<Value> | null {
    const value = this.parsed(key);
    return value?.format === FORMAT ? (value as Partial<Value>) : null;
  }

  /** What a newer release has stored is left as it is. */
  set(key: string, value: object): void {
    const text = JSON.stringify({ ...value, format: FORMAT });
    this.memory.delete(key);
    const isNewer = (this.parsed(key)?.format ?? 0) > FORMAT;
    const write = (area: Storage): boolean => {
      area.setItem(key, text);
      return true;
    };
    if (isNewer || !this.attempt(write)) this.memory.set(key, text);
  }

  remove(key: string): void {
    this.memory.delete(key);
    this.attempt((area) => area.removeItem(key));
  }

  private parsed(key: string): { format?: number } | null {
    const text = this.memory.get(key) ?? this.attempt((area) => area.getItem(key));
    try {
      return JSON.parse(text ?? "null");
    } catch {
      return null;
    }
  }

  private attempt<Result>(use: (area: Storage) => Result): Result | null {
    try {
      return use(this.area());
    } catch {
      return null;
    }
  }
}
