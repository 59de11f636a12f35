import { describe } from '../../errors/error.js'
import type { Operator } from '../../tree/operators.js'
import type { Direction, SortKey, SortOptions } from '../../tree/query.js'
import { findMember, unknownName, visibleNames } from '../resolve/access.js'
import { reject, type Place } from '../resolve/issues.js'
import { checkLimit } from '../resolve/limits.js'
import type { Resolver } from '../resolve/resolver.js'
import type { Term } from '../resolve/term.js'
import { Days } from './days.js'
import { NAME, type Scanner, type Token } from './scanner.js'

/** How tightly operators bind, from the loosest. */
export const CHOICE = 1
export const FALLBACK = 2
export const OR = 3
export const AND = 4
export const EQUALITY = 5
export const ORDER = 6
export const SUM = 7
export const PRODUCT = 8
export const PREFIX = 9
export const PRIMARY = 10

/** An operator between two operands. `read` takes over from its token, where a plain call will not do. */
export type Infix =
  | { readonly level: number; readonly op: Operator }
  | { readonly level: number; readonly read: (left: Term, token: Token) => Term }

/** The text of OData's parameter aliases, by their names with the `@`. */
export type Aliases = (name: string) => string | undefined

/** What the text may refer to, besides the row. */
export interface Context {
  /** What `@0`, `@1` … stand for. */
  readonly values: readonly unknown[]
  readonly aliases: Aliases | undefined
  readonly now: Date
}

/** What the three syntaxes share: precedence, parentheses, lists, variables and sorts. */
export abstract class Parser {
  readonly scanner: Scanner
  readonly resolver: Resolver
  readonly context: Context
  readonly days: Days
  /** The rows whose members a bare name may mean, the nearest first. */
  protected implicit: readonly Term[]
  readonly #variables: (readonly [name: string, row: Term])[] = []

  constructor(scanner: Scanner, resolver: Resolver, context: Context) {
    this.scanner = scanner
    this.context = context
    this.days = new Days(resolver)
    this.resolver = resolver
    this.implicit = [resolver.root]
  }

  /** Matches what may be an infix operator. */
  protected abstract readonly operatorToken: RegExp
  /** The operator of a token in lower case. */
  protected abstract infix(token: string): Infix | undefined
  /** Reads a constant, a path, or a prefix operator with its operand. */
  protected abstract operand(): Term

  /** Reads what may follow a closing parenthesis, such as members. */
  protected suffixes(term: Term): Term {
    return term
  }

  /** Reads a whole condition. */
  protected top(): Term {
    return this.expression()
  }

  /** Reads one key of a sort, and its direction. */
  protected order(): SortOptions & { term: Term; direction: Direction } {
    return { term: this.top(), direction: this.direction() }
  }

  filter(): Term {
    if (this.scanner.isDone) reject('The filter is empty. For all rows, leave it out.', this.scanner.here)
    const term = this.top()
    if (!this.scanner.isDone) this.scanner.missing('an operator or the end')
    return term
  }

  sort(): SortKey[] {
    const keys: SortKey[] = []
    while (!this.scanner.isDone) {
      if (keys.length) this.scanner.expect(',', '"asc", "desc", "," or the end')
      const { term, ...order } = this.order()
      // Paging by cursor nests one level deeper for each key.
      if (keys.length >= this.resolver.limits.depth)
        reject('This has too many sort keys. Ask for fewer, or raise limits.depth.', term.place, 'limit')
      keys.push(Object.freeze({ key: this.resolver.sortKey(term), ...order }))
    }
    return keys
  }

  protected direction(): Direction {
    return /^d/i.test(this.scanner.take(/(?:a|de)sc(?:ending)?\b/iy)?.text ?? '') ? 'desc' : 'asc'
  }

  /** Reads an operand, and the operators that bind more tightly than `level`. */
  expression(level = 0): Term {
    const { scanner } = this
    return this.resolver.nested(scanner.here, () => {
      // Grids send a long chain as ((((a or b) or c) or d), so opening parentheses must cost no stack.
      const opened: Place[] = []
      for (let open = scanner.take('('); open; open = scanner.take('(')) opened.push(open.place)
      let term = this.operand()
      for (let open = opened.pop(); open; open = opened.pop()) {
        term = this.infixChain(term, 0)
        scanner.expect(')', 'an operator or ")"')
        term = this.suffixes({ ...term, place: scanner.since(open), grouped: true })
      }
      return this.infixChain(term, level)
    })
  }

  protected infixChain(first: Term, level: number): Term {
    let term = first
    for (let next = this.#nextInfix(); next && next.level > level; next = this.#nextInfix()) {
      if ('read' in next) {
        term = next.read(term, this.scanner.take(this.operatorToken)!)
        continue
      }
      const operands = [term]
      do {
        this.scanner.take(this.operatorToken)
        operands.push(this.beside(term, next.level))
        if (operands.length > 2)
          checkLimit(this.resolver.limits, 'conditions', operands.length, operands.at(-1)!.place)
      } while ((next.level === OR || next.level === AND) && this.#nextInfix()?.level === next.level)
      term = this.combine(next.op, operands)
    }
    return term
  }

  /** Reads an operand whose meaning may depend on the operand `peer` of the same operator. */
  protected beside(_peer: Term, level?: number): Term {
    return this.expression(level)
  }

  #nextInfix(): Infix | undefined {
    const token = this.scanner.peek(this.operatorToken)
    return token === undefined ? undefined : this.infix(token.toLowerCase())
  }

  /** Applies an infix operator whose last operand was just read. */
  protected combine(op: Operator, operands: readonly Term[]): Term {
    const place = this.scanner.since(operands[0]!.place)
    return this.days.asRange(op, operands, place) ?? this.resolver.call(op, operands, place)
  }

  /** Applies a prefix operator whose token was just read. */
  protected prefixed(op: 'not' | 'neg', { place }: Token): Term {
    return this.resolver.call(op, [this.expression(PREFIX)], this.scanner.since(place))
  }

  /** Reads items with commas between them, up to and with `close`. */
  sequence<Item>(close: string, read: (before: readonly Item[]) => Item): Item[] {
    const items: Item[] = []
    while (!this.scanner.take(close)) {
      if (items.length) this.scanner.expect(',', `"," or "${close}"`)
      items.push(read(items))
    }
    return items
  }

  /** Reads a list whose opening bracket was just read. */
  protected list({ text, place }: Token, readItem: () => Term): Term {
    const items = this.sequence<Term>(text === '(' ? ')' : ']', ({ length }) => {
      checkLimit(this.resolver.limits, 'list', length + 1, this.scanner.here)
      return readItem()
    })
    return this.resolver.list(items, this.scanner.since(place))
  }

  /** Reads an expression in which `row` may have a name, and bare names mean members of `implicit`. */
  protected within(row: Term, name: string | undefined, implicit: readonly Term[]): Term {
    const outer = this.implicit
    this.implicit = implicit.filter((each, i) => implicit.findIndex(({ node }) => node === each.node) === i)
    this.#variables.push([name ?? '', row])
    const body = this.expression()
    this.#variables.pop()
    this.implicit = outer
    return body
  }

  /** Inside a lambda, the row that the text around the lambda is about. */
  protected outerRow(): Term | undefined {
    const { root } = this.resolver
    const elements = this.#variables.map(([, row]) => row).filter(row => row !== root)
    return elements.length ? (elements.at(-2) ?? root) : undefined
  }

  variable({ text, place }: Token): Term | undefined {
    const row = this.#variables.findLast(([name]) => name === text)?.[1]
    return row && { ...row, place }
  }

  rowsWith({ text, place }: Token): Term[] {
    return this.implicit.filter(({ access }) => access && findMember(access, text, place))
  }

  /** The row whose member a bare name means. If both a lambda's element and an outer row have it, it is refused. */
  protected ownerOf(name: Token, root: string): Term {
    const { text, place } = name
    const [row, rival] = this.rowsWith(name)
    if (rival)
      reject(`${describe(text)} could belong to two rows. Start with a lambda's variable or ${root}.`, place)
    if (!row)
      unknownName(
        text,
        this.implicit.flatMap(({ access }) => (access ? visibleNames(access) : [])),
        place,
      )
    return { ...row, place }
  }

  protected name(): Token {
    return this.scanner.expect(NAME, 'a name')
  }
}
