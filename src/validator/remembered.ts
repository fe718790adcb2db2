/** `derive(input)`, computed once and kept in `memos` under the function itself. */
export function remembered<Input, Value>(
  memos: Map<object, unknown>,
  derive: (input: Input) => Value,
  input: Input,
): Value {
  // The map's values are typed by their keys, which TypeScript cannot say.
  let value = memos.get(derive) as Value | undefined
  if (value === undefined) {
    value = derive(input)
    memos.set(derive, value)
  }
  return value
}
