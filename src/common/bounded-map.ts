/** Makes an entry the newest, and drops the oldest once there are more than `most`. */
export function putLast<Value>(map: Map<string, Value>, key: string, value: Value, most: number): void {
  map.delete(key)
  if (map.set(key, value).size > most) map.delete(map.keys().next().value!)
}
