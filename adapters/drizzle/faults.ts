import { PredikitError } from 'predikit'

/** Gathers the refusals of a schema, so that one run shows them all. */
export class Faults {
  private readonly messages = new Set<string>()
  private readonly places = new Set<string>()

  /** The result of `derive`, or nothing if it refuses. */
  attempt<R>(place: string, derive: () => R): R | undefined {
    try {
      return derive()
    } catch (error) {
      if (!(error instanceof PredikitError) || error.code !== 'model') throw error
      this.messages.add(error.message)
      this.places.add(place)
      return undefined
    }
  }

  /** What depends on a refused table or column is passed over, as its own refusal would only mislead. */
  has(place: string): boolean {
    return this.places.has(place)
  }

  throwIfAny(): void {
    const messages = [...this.messages]
    if (!messages.length) return
    const list = messages.map(message => `\n- ${message.replace(/^In drizzleModel\(\), /, '')}`).join('')
    throw new PredikitError(
      'model',
      messages.length > 1
        ? `In drizzleModel(), the schema has ${messages.length} faults:${list}`
        : messages[0]!,
      messages.map(message => ({ message })),
    )
  }
}
