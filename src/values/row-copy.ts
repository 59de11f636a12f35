// Copies of the application's own rows, which may be instances of its classes.

type Method = (...args: unknown[]) => unknown

/** A copy has no `#private` fields, so a getter or method that trips over that is run on the row itself. */
function fallingBackTo(row: object, method: Method): Method {
  return function (this: object, ...args) {
    const retry = (error: unknown): unknown => {
      if (error instanceof TypeError) return method.apply(row, args)
      throw error
    }
    try {
      const result = method.apply(this, args)
      return result instanceof Promise ? result.catch(retry) : result
    } catch (error) {
      return retry(error)
    }
  }
}

/** A row of the same class with other own members. Nothing is assigned, so no setter runs. */
export function copyRow(row: object, own: PropertyDescriptorMap): object {
  const prototype = Object.getPrototypeOf(row) as object | null
  const copy = Object.create(prototype, own) as object
  // The last prototype is `Object.prototype`, of whichever realm.
  for (let at = prototype; at && Object.getPrototypeOf(at); at = Object.getPrototypeOf(at) as object) {
    for (const name of Reflect.ownKeys(at)) {
      if (name === 'constructor' || Object.hasOwn(copy, name)) continue
      const member = { ...Object.getOwnPropertyDescriptor(at, name) } as Record<string, unknown>
      for (const part of ['get', 'set', 'value'])
        if (typeof member[part] === 'function') member[part] = fallingBackTo(row, member[part] as Method)
      Object.defineProperty(copy, name, { ...member, enumerable: false })
    }
  }
  return copy
}
