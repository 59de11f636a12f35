const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i

/** Whether text is a UUID with its dashes, in either letter case. */
export function isUuid(text: string): boolean {
  return UUID.test(text)
}

/** Whether text is a UUID as rows hold it. A native uuid column would also match other spellings. */
export function isCanonicalUuid(text: string): boolean {
  return isUuid(text) && text === text.toLowerCase()
}

/** A UUID in lower case. Any other value stays as it is. */
export function lowerIfUuid<V>(value: V): V | string {
  return typeof value === 'string' && isUuid(value) ? value.toLowerCase() : value
}
