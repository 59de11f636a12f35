import { ExpressionStarter, type Predicate } from '../../builder/starter.js'
import { describe, fail } from '../../errors/error.js'
import { checkSize } from '../../errors/limits.js'
import type { Entity } from '../../model/entity.js'
import { call, junction, lambda, parameter, type Node } from '../../tree/nodes.js'
import { isSearchable, searchCost, searchTerms, termTest, typeAt } from '../form/search.js'
import { normalizeText } from '../form/text.js'
import { membersOnPath, type Member } from '../resolve/access.js'
import { readScalar } from '../resolve/convert.js'
import { checkEncoding } from '../resolve/encoding.js'
import { checkLimit, type Limits } from '../resolve/limits.js'

// Reads `$search`: words and "phrases", joined by NOT, AND or a space, OR, and parentheses.

/** A search before it meets the fields. */
type Search = string | { readonly op: 'and' | 'or' | 'not'; readonly parts: readonly Search[] }

/** A quote without its partner takes the rest of the text, so that the scan is linear. */
const TOKEN = /"(?:[^"\\]|\\[^]?)*"?|[()]|[^\s()"]+/g
const PHRASE = /^"((?:[^"\\]|\\["\\])+)"$/

class SearchParser {
  readonly #tokens: string[]
  readonly #limits: Limits
  #isMalformed = false

  constructor(text: string, limits: Limits) {
    this.#tokens = (text.match(TOKEN) ?? []).reverse()
    this.#limits = limits
  }

  /** The search, or nothing if the text does not follow the grammar. */
  read(): Search | undefined {
    const search = this.#alternatives(0)
    return this.#isMalformed || this.#tokens.length ? undefined : search
  }

  #take(token: string): boolean {
    return this.#tokens.at(-1) === token && !!this.#tokens.pop()
  }

  #alternatives(depth: number): Search {
    const parts = [this.#conjunction(depth)]
    while (this.#take('OR')) parts.push(this.#conjunction(depth))
    return { op: 'or', parts }
  }

  #conjunction(depth: number): Search {
    const parts = [this.#operand(depth)]
    while (this.#take('AND') || !['OR', ')', undefined].includes(this.#tokens.at(-1)))
      parts.push(this.#operand(depth))
    return { op: 'and', parts }
  }

  #operand(depth: number): Search {
    checkLimit(this.#limits, 'depth', depth)
    checkSize(0, depth)
    if (this.#take('NOT')) return { op: 'not', parts: [this.#operand(depth + 1)] }
    if (this.#take('(')) {
      const inner = this.#alternatives(depth + 1)
      if (!this.#take(')')) this.#isMalformed = true
      return inner
    }
    const token = this.#tokens.pop() ?? ')'
    const phrase = PHRASE.exec(token)?.[1]
    if (phrase === undefined && /^(?:"|\)|AND$|OR$)/.test(token)) this.#isMalformed = true
    return phrase?.replace(/\\(.)/g, '$1') ?? token
  }
}

/** Grids send what was typed as it is. So text that is no valid search counts as plain words, as in a form. */
function parseSearch(text: string, limits: Limits): Search {
  // Version 4.01 puts such text in single quotes.
  const quoted = /^'([^]*)'$/.exec(text)?.[1]?.replaceAll("''", "'")
  const search =
    quoted === undefined && !/^[‘‚“„«]| [‘‚“„«]/.test(text)
      ? new SearchParser(text, limits).read()
      : undefined
  return search ?? { op: 'and', parts: searchTerms(quoted ?? text) }
}

function pathsOf(entity: Entity, given: unknown): Member[][] {
  if (!Array.isArray(given) || !given.length || !given.every(path => typeof path === 'string'))
    fail(
      'misuse',
      `search is ${describe(given)}. List the paths to look in, such as ['name', 'album.title'].`,
    )
  return given.map(path => {
    const members = membersOnPath(entity, path, 'search')
    if (!isSearchable(typeAt(members)))
      fail('misuse', `search names "${path}", which is neither text nor a whole number.`)
    return members
  })
}

/** Checks the option `search`, and gives the reader of `$search`. */
export function searchReader(
  entity: Entity,
  given: unknown,
  limits: Limits,
  strictEncoding = false,
): (text: string) => Predicate<unknown> {
  const paths = pathsOf(entity, given)
  const row = parameter()
  let conditions = 0
  const build = (search: Search): Node => {
    if (typeof search === 'string') {
      checkLimit(limits, 'conditions', (conditions += searchCost(paths, search)))
      return termTest(row, paths, search)
    }
    const parts = search.parts.map(build)
    return search.op === 'not' ? call('not', parts) : junction(search.op, parts)
  }
  return text => {
    checkLimit(limits, 'text', text.length)
    if (strictEncoding) checkEncoding(text, 'the text')
    const search = parseSearch(normalizeText(readScalar(text) as string), limits)
    return new ExpressionStarter(lambda([row], build(search)))
  }
}
