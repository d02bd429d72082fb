/** Remembers what `compute` gave for each argument, by identity. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  // Not written on `remember`: this is the most called function there is.
  return (key) => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) known.set(key, (value = compute(key)));
    return value as Value;
  };
}

/** Values under two keys, without the cost of joining the keys into a string. */
export class PairMap<First, Second, Value> {
  private readonly rows = new Map<First, Map<Second, Value>>();

  get(first: First, second: Second): Value | undefined {
    return this.rows.get(first)?.get(second);
  }

  /** Gives `value` back. */
  set(first: First, second: Second, value: Value): Value {
    const row = this.rows.get(first);
    if (row) row.set(second, value);
    else this.rows.set(first, new Map<Second, Value>().set(second, value));
    return value;
  }
}

/** A `Map` or a `WeakMap`. */
interface Store<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value under `key`, computed and stored on first use. */
export function remember<Key, Value>(
  known: Store<Key, Value>,
  key: Key,
  compute: (key: Key) => Value,
): Value {
  let value = known.get(key);
  if (value === undefined && !known.has(key)) known.set(key, (value = compute(key)));
  return value as Value;
}

/** Runs `compute` on first use only. */
export function lazy<Value>(compute: () => Value): () => Value {
  let cell: { value: Value } | undefined;
  return () => (cell ??= { value: compute() }).value;
}
