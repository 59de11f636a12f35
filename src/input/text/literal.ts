import { isCall } from '../../tree/nodes.js'
import type { Operator } from '../../tree/operators.js'
import type { Direction } from '../../tree/query.js'
import { reject } from '../resolve/issues.js'
import type { Term } from '../resolve/term.js'
import { dateFormat } from './date-format.js'
import { findMethod, isComputed, readProperty, unknownMethod } from './members.js'
import { AND, OR, Parser, type Infix } from './parser.js'
import type { Escapes } from './scanner.js'

// The parser of LiteralLinq's syntax. Constants of the usual syntax are in expression-constants.ts.

const comparisons = new Map<string, Operator>([
  ['eq', 'eq'],
  ['ne', 'ne'],
  ['gt', 'gt'],
  ['lt', 'lt'],
  ['ge', 'gte'],
  ['le', 'lte'],
  ['like', 'like'],
  ['in', 'in'],
  ['notin', 'notIn'],
])

const COMPARISON = /<\s*(?:eq|ne|gt|lt|ge|le|like|in|not\s+in)\s*>/iy
const EXPECTED = '<EQ>, <NE>, <GT>, <LT>, <GE>, <LE>, <LIKE>, <IN> or <NOT IN>'

const escapes: Escapes = (source, index) => (source.startsWith("\\'", index) ? ["'", 2] : undefined)

/** The `literal` syntax, which is LiteralLinq's: `it.Rank <GT> '1' <AND> it.Name <LIKE> 'A%'`. */
export class LiteralParser extends Parser {
  protected readonly operatorToken = /<\s*(?:and|or)\s*>/iy

  protected infix(token: string): Infix {
    return token.includes('and') ? { op: 'and', level: AND } : { op: 'or', level: OR }
  }

  protected override combine(op: Operator, operands: readonly Term[]): Term {
    // LiteralLinq reads a <AND> b <OR> c as a <AND> (b <OR> c), and most people the other way.
    const unclear =
      op === 'or' && operands.slice(0, -1).find(term => isCall(term.node, 'and') && !term.grouped)
    if (unclear) reject('<AND> before <OR> can be read in two ways. Add parentheses.', unclear.place)
    return super.combine(op, operands)
  }

  protected override order(): { term: Term; direction: Direction } {
    return { term: this.#path(), direction: this.direction() }
  }

  protected operand(): Term {
    const { scanner } = this
    const subject = this.#path()
    const op = comparisons.get(scanner.expect(COMPARISON, EXPECTED).text.toLowerCase().replace(/\W/g, ''))!
    if (op === 'like') return this.#like(subject)
    const isList = op === 'in' || op === 'notIn'
    const given = isList ? this.list(scanner.expect('['), () => this.#value()) : this.#value()
    return this.combine(op, [subject, this.#formatted(given)])
  }

  #path(): Term {
    const { scanner, resolver } = this
    let term: Term = { ...resolver.root, place: (scanner.takeWord('it') ?? scanner.missing('"it"')).place }
    while (scanner.take('.')) {
      const name = this.name()
      if (!scanner.take('(')) term = readProperty(this, term, name)
      else {
        scanner.expect(')', '")", as a call takes no arguments')
        const method = findMethod(term, name.text)
        const isMember = isComputed(term, name) || (!method && term.node.typing.type === 'row')
        const op = isMember ? undefined : (method ?? unknownMethod(name))
        term = op
          ? this.combine(op === 'find' ? 'first' : op, [term])
          : resolver.member(term, name.text, name.place)
      }
    }
    return { ...term, place: scanner.since(term.place) }
  }

  #value(): Term {
    const { scanner, resolver } = this
    const missing = scanner.takeWord('null')
    if (missing) return resolver.value(null, missing.place)
    const { text, place } =
      scanner.takeQuoted("'", escapes) ?? scanner.missing('a value in single quotes, or null')
    return this.#formatted(resolver.value(text, place))
  }

  /** Reads the `@'format'` that may follow a value or a list. */
  #formatted(given: Term): Term {
    const { scanner, resolver } = this
    if (!scanner.take('@')) return given
    const read = dateFormat(scanner.takeQuoted("'", escapes) ?? scanner.missing('a format in single quotes'))
    const asDate = (term: Term): Term => {
      const text = term.literal!.value
      return typeof text === 'string' ? resolver.value(read({ text, place: term.place }), term.place) : term
    }
    return given.items ? resolver.list(given.items.map(asDate), given.place) : asDate(given)
  }

  #like(subject: Term): Term {
    const { text, place } =
      this.scanner.takeQuoted("'", escapes) ?? this.scanner.missing('text in single quotes')
    const anyStart = text.startsWith('%')
    const anyEnd = text.endsWith('%')
    const part = text.slice(anyStart ? 1 : 0, anyEnd ? -1 : undefined)
    const op = anyStart ? (anyEnd ? 'contains' : 'endsWith') : anyEnd ? 'startsWith' : 'eq'
    return this.combine(op, [subject, this.resolver.value(part, place)])
  }
}
