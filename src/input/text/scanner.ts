import { describe } from '../../errors/error.js'
import { reject, type Place } from '../resolve/issues.js'

export interface Token {
  readonly text: string
  readonly place: Place
}

/** Patterns are sticky, and none can read a character in two ways, so scanning takes linear time. */
export const NAME = /[\p{L}\p{Nl}_][\p{L}\p{N}\p{M}_]{0,999}/uy
const SPACE = /\s*/y
const JSON_ESCAPE = /\\(?:u[\da-fA-F]{4}|["'\\/bfnrt])/y

/** Reads the escape at an index of quoted text: what it stands for, and its length. */
export type Escapes = (source: string, index: number) => readonly [text: string, length: number] | undefined

export const jsonEscapes: Escapes = (source, index) => {
  if (source[index] !== '\\') return undefined
  JSON_ESCAPE.lastIndex = index
  const escape = JSON_ESCAPE.exec(source)?.[0]
  if (!escape) reject('Unknown escape. For a backslash, write two.', { position: index, length: 2 })
  return [escape === "\\'" ? "'" : (JSON.parse(`"${escape}"`) as string), escape.length]
}

/** A cursor in filter text. It always rests on the start of a token, or on the end. */
export class Scanner {
  readonly #source: string
  #position = 0
  /** Where the last token that was taken ends. */
  #end = 0

  constructor(source: string) {
    this.#source = source
    this.#advance(0)
  }

  get isDone(): boolean {
    return this.#position >= this.#source.length
  }

  /** The start of the next token. */
  get here(): Place {
    return { position: this.#position, length: this.isDone ? 0 : 1 }
  }

  /** The span from the start of a place to the end of the last token. */
  since({ position = 0 }: Place): Place {
    return { position, length: this.#end - position }
  }

  peek(pattern: RegExp | string): string | undefined {
    if (typeof pattern === 'string')
      return this.#source.startsWith(pattern, this.#position) ? pattern : undefined
    pattern.lastIndex = this.#position
    return pattern.exec(this.#source)?.[0]
  }

  take(pattern: RegExp | string): Token | undefined {
    const text = this.peek(pattern)
    return text === undefined ? undefined : { text, place: this.#advance(text.length) }
  }

  /** Takes a whole word, given in lower case and matched in any. */
  takeWord(word: string): Token | undefined {
    return this.peek(NAME)?.toLowerCase() === word ? this.take(NAME) : undefined
  }

  /** Gives what `read` gives, and takes nothing if that is `undefined`. */
  attempt<R>(read: () => R | undefined): R | undefined {
    const [position, end] = [this.#position, this.#end]
    const result = read()
    if (result === undefined) [this.#position, this.#end] = [position, end]
    return result
  }

  /** Gives what `read` gives, and takes nothing. */
  lookAhead<R>(read: () => R): R {
    const [position, end] = [this.#position, this.#end]
    try {
      return read()
    } finally {
      this.#position = position
      this.#end = end
    }
  }

  expect(pattern: RegExp | string, what = `"${String(pattern)}"`): Token {
    return this.take(pattern) ?? this.missing(what)
  }

  missing(what: string): never {
    if (this.isDone) reject(`Expected ${what}, but the text ends.`, this.here)
    const found = this.peek(NAME) ?? this.peek(/\d+|./suy)!
    reject(`Expected ${what}, but found ${describe(found)}.`, { ...this.here, length: found.length })
  }

  /** Takes text in the given quotes. The token's text is what it stands for. */
  takeQuoted(quote: string, escapes: Escapes): Token | undefined {
    if (!this.peek(quote)) return undefined
    const source = this.#source
    const parts: string[] = []
    let from = this.#position + 1
    for (let i = from; i < source.length; i++) {
      const escape = escapes(source, i)
      if (!escape && source[i] !== quote) continue
      parts.push(source.slice(from, i))
      if (!escape) return { text: parts.join(''), place: this.#advance(i + 1 - this.#position) }
      parts.push(escape[0])
      from = i + escape[1]
      i = from - 1
    }
    reject(`This text has no closing ${quote}.`, { ...this.here, length: source.length - this.#position })
  }

  #advance(length: number): Place {
    const place = { position: this.#position, length }
    this.#position = this.#end = this.#position + length
    this.#position += this.peek(SPACE)!.length
    return place
  }
}
