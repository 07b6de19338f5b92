/** A copy of some fields that reports each assignment of a different value. What a field holds is not watched. */
export function observed<Fields extends object>(fields: Fields, changed: () => void): Fields {
  return new Proxy(
    { ...fields },
    {
      set(target, name, value) {
        if (!Object.is(Reflect.get(target, name), value)) {
          Reflect.set(target, name, value);
          changed();
        }
        return true;
      },
    },
  );
}
