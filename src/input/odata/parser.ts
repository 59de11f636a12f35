import { describe } from '../../errors/error.js'
import type { Node } from '../../tree/nodes.js'
import { isOrderTest, type Operator } from '../../tree/operators.js'
import type { Direction, SortOptions } from '../../tree/query.js'
import { familyOf, isWholeType } from '../../values/types.js'
import { amending, reject } from '../resolve/issues.js'
import type { Term } from '../resolve/term.js'
import { notSupported, readLiteral, readMoved, type Trait } from './literals.js'
import { cast, divideWhole, functionNamed, isFunction, type Build } from './functions.js'
import { AND, EQUALITY, OR, ORDER, Parser, PRIMARY, PRODUCT, SUM, type Infix } from '../text/parser.js'
import { jsonEscapes, Scanner, type Token } from '../text/scanner.js'

/** A name, also one with a namespace, a `$` or an `@`, so that what is not supported can be named. */
const SEGMENT = /[$@]?[\p{L}\p{Nl}_][\p{L}\p{N}\p{M}\p{Pc}\p{Cf}.]{0,999}/uy
/** Only in lower case is it the standard's literal. */
const NULL_AS_NAME = /^(?!null)[nN][uU][lL][lL]$/

const infixes = new Map<string, Infix>([
  ['or', { op: 'or', level: OR }],
  ['and', { op: 'and', level: AND }],
  ['eq', { op: 'eq', level: EQUALITY }],
  ['ne', { op: 'ne', level: EQUALITY }],
  ['gt', { op: 'gt', level: ORDER }],
  ['ge', { op: 'gte', level: ORDER }],
  ['lt', { op: 'lt', level: ORDER }],
  ['le', { op: 'lte', level: ORDER }],
  ['mul', { op: 'mul', level: PRODUCT }],
  ['mod', { op: 'mod', level: PRODUCT }],
])

/** The `odata` syntax: `$filter` and `$orderby` of version 4.01, with the spellings of version 2. */
export class ODataParser extends Parser {
  protected readonly operatorToken = /[a-z]{2,5}\b/iy
  /** `div` must know that `2.0` and `floor(price)` are decimals, and `hour` that a constant had an offset. */
  #traits = new Map<Node, Trait>()
  /** The aliases whose values are being read, one inside another. */
  #openAliases: readonly string[] = []
  /** The row that `$this` stands for: that of the nearest `$filter`. */
  #thisRow = this.resolver.root
  /** How many tests of `case` are being read, one inside another. */
  #openCaseTests = 0

  protected infix(token: string): Infix | undefined {
    switch (token) {
      case 'add':
      case 'sub':
        return { level: SUM, read: left => this.#sum(token, left) }
      case 'div':
      case 'divby':
        return { level: PRODUCT, read: left => this.#quotient(left, token === 'div') }
      case 'in':
        return { level: PRIMARY, read: left => this.combine('in', [left, this.#values()]) }
      case 'has':
        return {
          level: PRIMARY,
          read: (_, { place }) => notSupported('operator "has"', place, 'A model has no enums of flags.'),
        }
      default:
        return infixes.get(token)
    }
  }

  protected override combine(op: Operator, operands: readonly Term[]): Term {
    // The standard orders an enum by its members' numbers, which only an ordered enum has.
    const label =
      isOrderTest(op) && operands.find(({ node }) => node.typing.type === 'enum' && !node.typing.ordered)
    if (label) notSupported('order of an enum', label.place, 'Use "in", or cast it to Edm.String.')
    return this.#inherit(super.combine(op, operands), operands)
  }

  /** OData sorts missing values as the smallest. */
  protected override order(): SortOptions & { term: Term; direction: Direction } {
    const order = super.order()
    return { ...order, nulls: order.direction === 'asc' ? 'first' : 'last' }
  }

  protected operand(): Term {
    const { scanner } = this
    const word = { text: scanner.peek(SEGMENT) ?? '', place: scanner.here }
    const isMember = NULL_AS_NAME.test(word.text) && this.rowsWith(word).length > 0
    const literal =
      !isMember && readLiteral(this, (term, trait) => this.#mark(term, trait), this.#openCaseTests > 0)
    if (literal) return literal
    const not = scanner.takeWord('not')
    if (not) return this.prefixed('not', not)
    const minus = scanner.take('-')
    if (minus) {
      const operand = this.expression(PRIMARY - 1)
      return this.#inherit(this.resolver.call('neg', [operand], scanner.since(minus.place)), [operand])
    }
    const name = scanner.expect(SEGMENT, 'a field or a value')
    if (name.text.startsWith('@')) return this.#alias(name, parser => parser.expression())
    if (scanner.peek('(') && (isFunction(name) || !this.rowsWith(name).length)) return this.#function(name)
    let term = this.#start(name)
    while (scanner.take('/')) term = this.#segment(term, scanner.expect(SEGMENT, 'a name'))
    if (scanner.peek('(')) notSupported('key in parentheses', scanner.here, 'Use "any".')
    return term
  }

  #start(name: Token): Term {
    const { text, place } = name
    if (text === '$it') return { ...this.resolver.root, place }
    if (text === '$this') return { ...this.#thisRow, place }
    return this.variable(name) ?? this.resolver.member(this.ownerOf(plainName(name), '$it'), text, place)
  }

  #segment(of: Term, name: Token): Term {
    const { scanner, resolver } = this
    const word = name.text.toLowerCase()
    if (word === '$count') {
      if (!scanner.take('(')) return this.combine('count', [of])
      if (scanner.peek(/\$?search/iy)) notSupported('"$search"', scanner.here)
      scanner.expect(/\$?filter=/iy, '"$filter="')
      return this.#callWithTest('count', of, element => this.#nestedFilter(element))
    }
    if (word === '$filter' && scanner.take('('))
      return this.#callWithTest('where', of, element => this.#nestedFilter(element))
    if ((word !== 'any' && word !== 'all') || !scanner.take('(')) {
      // A key in parentheses is never empty, and a member has no namespace.
      if (scanner.peek(word.includes('.') ? '(' : /\(\s*\)/y))
        notSupported(`bound function ${describe(name.text)}`, name.place)
      return resolver.member(of, plainName(name).text, name.place)
    }
    if (word === 'any' && scanner.take(')')) return this.combine(word, [of])
    const variable = this.name().text
    scanner.expect(':')
    // By the standard, a bare name belongs to the row at which the path starts. Many servers take $it.
    return this.#callWithTest(word, of, element =>
      this.within(element, variable, [of.origin!, ...this.implicit]),
    )
  }

  #nestedFilter(element: Term): Term {
    const outer = this.#thisRow
    this.#thisRow = element
    const test = this.within(element, undefined, [element])
    this.#thisRow = outer
    return test
  }

  #callWithTest(op: Operator, rows: Term, readTest: (element: Term) => Term): Term {
    const test = this.resolver.lambda(rows, readTest)
    this.scanner.expect(')', 'an operator or ")"')
    return this.combine(op, [rows, test])
  }

  #function(name: Token): Term {
    this.scanner.expect('(')
    if (name.text.toLowerCase() === 'case') return this.#case(name)
    if (name.text.toLowerCase() === 'cast') return this.#cast(name)
    const build = this.#dateFunction(name) ?? functionNamed(name)
    const operands = this.sequence(')', () => this.expression())
    const place = this.scanner.since(name.place)
    const term = build(this.resolver, operands, place)
    // The standard reads these in the value's own zone, and has a service that keeps only UTC fail.
    if (/^(?:date|year|month|day|hour|minute)$/i.test(name.text) && this.#has(operands[0]!, 'offset'))
      notSupported(`${describe(name.text)} of a time with an offset`, place, 'Write it in UTC.')
    return /^(?:round|floor|ceiling)$/i.test(name.text) ? this.#mark(term, 'decimal') : term
  }

  #dateFunction({ text }: Token): Build | undefined {
    if (!/^(?:now|date)$/i.test(text)) return undefined
    return (resolver, operands, place) => {
      const isNow = /^n/i.test(text)
      if (operands.length !== (isNow ? 0 : 1))
        reject(`${text}() takes ${isNow ? 'no' : 'one'} operand.`, place)
      return isNow ? resolver.value(this.context.now, place) : this.days.dayOf(operands[0]!, place)
    }
  }

  /** Reads the value of a parameter alias. Its faults are shown at the place where the alias is used. */
  #alias({ text: name, place }: Token, read: (parser: ODataParser) => Term): Term {
    const text = this.context.aliases?.(name)
    if (text === undefined) reject(`The parameter alias ${describe(name)} has no value.`, place)
    if (this.#openAliases.includes(name)) reject(`The parameter alias ${describe(name)} uses itself.`, place)
    const parser = new ODataParser(new Scanner(text), this.resolver, this.context)
    parser.#traits = this.#traits
    parser.#openAliases = [...this.#openAliases, name]
    const term = amending(
      () => {
        const value = this.resolver.nested(place, () => read(parser))
        return parser.scanner.isDone ? value : parser.scanner.missing('an operator or the end')
      },
      issue => {
        const message = this.#openAliases.length ? issue.message : `In ${describe(name)}: ${issue.message}`
        return [{ message, ...place }, message]
      },
    )
    return { ...term, place, items: term.items?.map(item => ({ ...item, place })) }
  }

  #cast(name: Token): Term {
    const { scanner } = this
    const value = this.expression()
    scanner.expect(',')
    const type = scanner.expect(/[\w.]{1,999}|'[\w.]{1,999}'/y, 'a type').text.replaceAll("'", '')
    scanner.expect(')')
    const term = cast(this.resolver, value, type, scanner.since(name.place))
    return type === 'Edm.Int64' ? term : this.#mark(term, 'decimal')
  }

  #case(name: Token): Term {
    const { scanner, resolver } = this
    const branches = this.sequence(')', () => {
      this.#openCaseTests++
      const test = this.expression()
      this.#openCaseTests--
      scanner.expect(':')
      return [test, this.expression()] as const
    })
    const place = scanner.since(name.place)
    if (!branches.length) reject('"case" needs a condition, a colon and a value.', place)
    const otherwise =
      branches.at(-1)![0].literal?.value === true ? branches.pop()![1] : resolver.value(null, place)
    return branches.reduceRight(
      (rest, [test, value]) =>
        this.#inherit(resolver.call('when', [test, value, rest], place), [value, rest]),
      otherwise,
    )
  }

  #sum(op: 'add' | 'sub', left: Term): Term {
    const moved = familyOf(left.node.typing.type) === 'date' && readMoved(this, left, op === 'add' ? 1 : -1)
    return moved ? this.#inherit(moved, [left]) : this.combine(op, [left, this.expression(SUM)])
  }

  #quotient(left: Term, isDiv: boolean): Term {
    const right = this.expression(PRODUCT)
    const isInteger = (term: Term): boolean =>
      isWholeType(term.node.typing.type) && !this.#has(term, 'decimal')
    return isDiv && isInteger(left) && isInteger(right)
      ? divideWhole(this.resolver, left, right, this.scanner.since(left.place))
      : this.combine('div', [left, right])
  }

  #values(): Term {
    const { scanner, resolver } = this
    if (scanner.peek('@')) return this.#alias(scanner.expect(SEGMENT, 'a list'), parser => parser.#values())
    return this.list(scanner.expect(/[([]/y, 'a list of values in parentheses'), () => {
      const json = scanner.takeQuoted('"', jsonEscapes)
      return json ? resolver.value(json.text, json.place) : this.expression()
    })
  }

  #has({ node }: Term, trait: Trait): boolean {
    return this.#traits.get(node) === trait
  }

  #mark(term: Term, trait: Trait): Term {
    this.#traits.set(term.node, trait)
    return term
  }

  #inherit(term: Term, operands: readonly Term[]): Term {
    const trait = operands.map(({ node }) => this.#traits.get(node)).find(Boolean)
    return trait ? this.#mark(term, trait) : term
  }
}

/** Refuses the segments that are not members. */
function plainName(name: Token): Token {
  const { text, place } = name
  if (text.startsWith('@')) notSupported(`annotation ${describe(text)}`, place)
  if (text.startsWith('$')) notSupported(`${describe(text)} at this place`, place)
  if (text.includes('.')) notSupported(`type cast ${describe(text)}`, place, 'A path is written a/b.')
  return name
}
