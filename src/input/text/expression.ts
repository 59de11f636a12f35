import { describe } from '../../errors/error.js'
import { operandKind, signatureOf, type Operator } from '../../tree/operators.js'
import type { Direction, SortOptions } from '../../tree/query.js'
import { familyOf } from '../../values/types.js'
import { reject } from '../resolve/issues.js'
import type { Term } from '../resolve/term.js'
import { readComparison, readFunction, readShift, readStatic, refuseBits } from './dynamic-linq.js'
import { readLabel, readLeadingLabel } from './enum-labels.js'
import { readConstant, readConstructor } from './expression-constants.js'
import { findMethod, isComputed, readProperty, unknownMethod, type Method } from './members.js'
import { AND, CHOICE, EQUALITY, FALLBACK, OR, ORDER, Parser, PREFIX, PRODUCT, SUM } from './parser.js'
import type { Infix } from './parser.js'
import { jsonEscapes, NAME, type Token } from './scanner.js'

const infixSpellings: readonly (readonly [tokens: string, Operator, level: number])[] = [
  ['??', 'coalesce', FALLBACK],
  ['|| or orelse', 'or', OR],
  ['&& and andalso', 'and', AND],
  ['== === = eq equal', 'eq', EQUALITY],
  ['!= !== <> ne neq notequal', 'ne', EQUALITY],
  ['> gt greaterthan', 'gt', ORDER],
  ['>= ge greaterthanequal', 'gte', ORDER],
  ['< lt lessthan', 'lt', ORDER],
  ['<= le lessthanequal', 'lte', ORDER],
  ['+', 'add', SUM],
  ['-', 'sub', SUM],
  ['*', 'mul', PRODUCT],
  ['/', 'div', PRODUCT],
  ['% mod', 'mod', PRODUCT],
]

const infixes = new Map<string, Infix>(
  infixSpellings.flatMap(([tokens, op, level]) =>
    tokens.split(' ').map(token => [token, { op, level }] as const),
  ),
)

const isText = ({ node }: Term): boolean => familyOf(node.typing.type) === 'text'

/** The `expression` syntax: what `toString()` prints, with the spellings of JavaScript and Dynamic LINQ. */
export class ExpressionParser extends Parser {
  protected readonly operatorToken = /[=!]==?|<[=><]?|>[=>]?|&&?|\|\|?|\?\??|=(?!>)|[-+*/%^]|[a-z_]{2,16}\b/iy

  protected infix(token: string): Infix | undefined {
    if (token === '?') return { level: CHOICE, read: test => this.#choice(test) }
    refuseBits(token, this.scanner.here)
    if (token !== 'in' && token !== 'not' && token !== 'not_in') return infixes.get(token)
    return { level: ORDER, read: subject => this.#membership(subject, token) }
  }

  protected override beside(peer: Term, level?: number): Term {
    return readLabel(this, peer) ?? this.expression(level)
  }

  protected override combine(op: Operator, operands: readonly Term[]): Term {
    return super.combine(op === 'add' && operands.some(isText) ? 'concat' : op, operands)
  }

  protected override top(): Term {
    return this.within(this.resolver.root, this.#arrow(), this.implicit)
  }

  protected override order(): SortOptions & { term: Term; direction: Direction } {
    const { scanner } = this
    // A minus before a whole key is the usual "descending" of URLs, also for text.
    const descending = scanner.attempt(() => {
      const term = scanner.take('-') && this.expression(PREFIX)
      return scanner.isDone || scanner.peek(/,|nulls\b/iy) ? term : undefined
    })
    const order = descending ? ({ term: descending, direction: 'desc' } as const) : super.order()
    if (!scanner.takeWord('nulls')) return order
    const side = scanner.expect(/(?:first|last)\b/iy, '"first" or "last"').text.toLowerCase()
    return { ...order, nulls: side === 'first' ? side : 'last' }
  }

  protected operand(): Term {
    const { scanner } = this
    const not = scanner.take('!') ?? scanner.takeWord('not')
    if (not) return this.prefixed('not', not)
    refuseBits(scanner.peek('~'), scanner.here)
    const constant = readConstant(this) ?? readStatic(this) ?? readLeadingLabel(this)
    if (constant) return this.suffixes(constant)
    const minus = scanner.take('-')
    if (minus) return this.prefixed('neg', minus)
    const open = scanner.take('[')
    if (open) return this.suffixes(this.list(open, () => this.expression()))
    return this.suffixes(this.#named(scanner.expect(NAME, 'a field or a value')))
  }

  protected override suffixes(subject: Term): Term {
    const { scanner } = this
    for (let term = subject; ;) {
      if (scanner.take(/\??\./y)) term = this.#member(term, this.name())
      else if (scanner.take('[')) {
        const name = scanner.takeQuoted('"', jsonEscapes) ?? scanner.takeQuoted("'", jsonEscapes)
        const { text, place } = name ?? scanner.missing('a name in quotes')
        scanner.expect(']')
        term = { ...this.resolver.member(term, text, place), place: scanner.since(term.place) }
      } else return term
    }
  }

  /** Takes `x =>` or `(x) =>`, and gives the name. */
  #arrow(): string | undefined {
    const { scanner } = this
    return scanner.attempt(() => {
      const open = scanner.take('(')
      const name = scanner.take(NAME)
      return name && (!open || scanner.take(')')) && scanner.take('=>') ? name.text : undefined
    })
  }

  #named(name: Token): Term {
    const { scanner, resolver } = this
    const word = name.text.toLowerCase()
    if (scanner.peek('(') && !this.implicit.some(row => isComputed(row, name))) return this.#function(name)
    const variable = this.variable(name)
    if (variable) return variable
    if (word === 'it') {
      if (this.implicit.length === 1) return { ...this.implicit[0]!, place: name.place }
      // In a lambda with a name, "it" is the element to Dynamic LINQ and the outer row to most readers.
      scanner.expect('.')
      return this.#bare(this.name())
    }
    if (word === 'root' && !this.rowsWith(name).length) return { ...resolver.root, place: name.place }
    const outer = word === 'parent' && !this.rowsWith(name).length && this.outerRow()
    return outer ? { ...outer, place: name.place } : this.#bare(name)
  }

  #bare(name: Token): Term {
    return this.#member(this.ownerOf(name, '"root"'), name)
  }

  #function(name: Token): Term {
    const { scanner } = this
    scanner.expect('(')
    const custom = this.resolver.operators.get(name.text)
    if (custom)
      return this.resolver.custom(
        custom,
        this.sequence(')', () => this.expression()),
        scanner.since(name.place),
      )
    const isChoice = /^(?:when|iif)$/i.test(name.text)
    const term = isChoice
      ? this.resolver.call(
          'when',
          this.sequence(')', () => this.expression()),
          scanner.since(name.place),
        )
      : (readConstructor(this, name) ?? readFunction(this, name))
    if (term) return term
    reject(
      `Unknown function ${describe(name.text)}. Operators follow their subject: name.contains("a").`,
      name.place,
    )
  }

  #member(subject: Term, name: Token): Term {
    const { scanner, resolver } = this
    if (!scanner.take('(')) return readProperty(this, subject, name)
    const method = findMethod(subject, name.text)
    if (isComputed(subject, name) && method !== 'isNull' && method !== 'isNotNull') {
      scanner.expect(')')
      return { ...resolver.member(subject, name.text, name.place), place: scanner.since(subject.place) }
    }
    if (!method) return readShift(this, subject, name) ?? unknownMethod(name)
    return this.#method(subject, method)
  }

  #method(subject: Term, method: Method): Term {
    const { scanner, resolver } = this
    const signature = signatureOf(method === 'find' ? 'where' : method)
    const options = { ignoreCase: false, ignoreAccents: false }
    const given = this.sequence<Term | undefined>(')', ({ length }) => {
      const kind = operandKind(signature, length + 1)
      if (kind === 'test' || kind === 'selector') return this.#lambda(subject)
      const comparison = readComparison(this)
      if (comparison) {
        options.ignoreCase = comparison.ignoreCase
        return undefined
      }
      if (!scanner.take('{')) return this.beside(subject)
      do {
        const option = scanner.expect(/ignore(?:Case|Accents)/y, '"ignoreCase"').text as keyof typeof options
        scanner.expect(':')
        options[option] = scanner.expect(/true|false/y, 'true or false').text === 'true'
      } while (scanner.take(','))
      scanner.expect('}')
      if (!scanner.peek(')')) scanner.missing('")"')
      return undefined
    })
    const operands = [subject, ...given.filter(operand => operand !== undefined)]
    const place = scanner.since(subject.place)
    if (method === 'find')
      return resolver.call('first', [given.length ? resolver.call('where', operands, place) : subject], place)
    const { ignoreCase, ignoreAccents } = options
    if (method === 'contains' && subject.items)
      return resolver.call('in', operands.reverse(), place, ignoreCase, ignoreAccents)
    const op = method === 'contains' && subject.node.typing.type === 'list' ? 'has' : method
    return resolver.call(op, operands, place, ignoreCase, ignoreAccents)
  }

  #lambda(rows: Term): Term {
    const name = this.#arrow()
    return this.resolver.lambda(rows, element =>
      this.within(element, name, name ? [element, ...this.implicit] : [element]),
    )
  }

  #choice(test: Term): Term {
    const then = this.expression()
    this.scanner.expect(':')
    return this.combine('when', [test, then, this.expression()])
  }

  #membership(subject: Term, word: string): Term {
    if (word === 'not' && !this.scanner.takeWord('in')) this.scanner.missing('"in"')
    const open = this.scanner.take(subject.node.typing.values ? /[([]/y : '(')
    const values = open ? this.list(open, () => this.beside(subject)) : this.expression(ORDER)
    return this.combine(word === 'in' ? 'in' : 'notIn', [subject, values])
  }
}
