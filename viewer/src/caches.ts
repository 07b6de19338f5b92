/** Ways to keep what has been worked out, none of which grows without bound. */

/** Keeps a value for as long as the things that it was made from stay the same. */
export class Memo<Value> {
  private inputs: unknown[] | null = null;
  private value!: Value;

  from(inputs: unknown[], make: () => Value): Value {
    if (!this.inputs?.every((input, position) => input === inputs[position])) this.value = make();
    this.inputs = inputs;
    return this.value;
  }
}

/** Keep a value as the one used last. The one used longest ago is the first in the map, and the first to go. */
export function keepLatest<Key, Value>(kept: Map<Key, Value>, key: Key, value: Value, most: number): void {
  kept.delete(key);
  kept.set(key, value);
  if (kept.size > most) kept.delete(kept.keys().next().value as Key);
}

/** The value for a key, which is made if it is not there yet. For keys of a limited number, or a WeakMap. */
export function kept<Key, Value>(
  memory: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = memory.get(key);
  if (value === undefined) {
    value = make();
    memory.set(key, value);
  }
  return value;
}
