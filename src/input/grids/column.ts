import type { Operator } from '../../tree/operators.js'
import { familyOf, isSpelledType, type Family, type Scalar, type TypeName } from '../../values/types.js'
import { reject, type Place } from '../resolve/issues.js'
import type { Term } from '../resolve/term.js'
import type { Reader } from './reader.js'
import type { Sent } from './sent.js'

/** The field behind a column, and the tests of it that the libraries share. */
export class Column {
  readonly reader: Reader
  readonly term: Term
  readonly place: Place
  readonly type: TypeName
  readonly family: Family
  /** Times and bytes are sent as text, but have no letter case, no blanks and no parts. */
  readonly isText: boolean

  constructor(reader: Reader, term: Term) {
    this.reader = reader
    this.term = term
    this.place = term.place
    this.type = term.node.typing.type
    this.family = familyOf(this.type)
    this.isText = this.family === 'text' && !isSpelledType(this.type)
  }

  /** The entry for this column's family. The libraries have no filter for any other. */
  byFamily<V>(table: Partial<Record<Family, V>>): V {
    const kind = this.family === 'row' || this.family === 'rows' ? 'a relation' : `of the type ${this.type}`
    return table[this.family] ?? reject(`This filter does not suit a column that is ${kind}.`, this.place)
  }

  call(op: Operator, ...operands: readonly Term[]): Term {
    return this.reader.resolver.call(op, [this.term, ...operands], this.place)
  }

  /** A function of the column and of constants of our own, to test or sort by in its place. */
  map(op: Operator, ...values: readonly Scalar[]): Column {
    return new Column(this.reader, this.fixed(op, ...values))
  }

  /** A call with constants of our own, which no converter sees. */
  fixed(op: Operator, ...values: readonly Scalar[]): Term {
    return this.call(op, ...values.map(value => this.reader.resolver.value(value, this.place, true)))
  }

  test(op: Operator, value: Sent, ignoreCase = false): Term {
    return this.#compare(op, this.reader.constant(value), ignoreCase, false)
  }

  isIn(values: readonly Sent[], ignoreCase = false, ignoreAccents = false): Term {
    const { reader, place } = this
    const list = reader.resolver.list(
      values.map(value => reader.constant(value)),
      place,
    )
    return this.#compare('in', list, ignoreCase, ignoreAccents)
  }

  #compare(op: Operator, operand: Term, ignoreCase: boolean, ignoreAccents: boolean): Term {
    const { reader, term, place, type } = this
    return isSpelledType(type)
      ? this.call(op, operand)
      : reader.resolver.call(op, [term, operand], place, ignoreCase, ignoreAccents)
  }

  /** Some element of a list passes. */
  some(test: (element: Column) => Term): Term {
    const { reader, term } = this
    return this.call(
      'any',
      reader.resolver.lambda(term, element => test(new Column(reader, element))),
    )
  }

  /** Equality as `===` has it: nothing is converted, so a value of another type matches no row. */
  isExactly(values: readonly Sent[]): Term {
    const types = this.byFamily({ text: ['string'], number: ['number', 'bigint'], boolean: ['boolean'] })
    for (const each of values)
      if (typeof each.value === 'object' && !each.isMissing) each.expected('text, a number or a boolean')
    return this.isIn(values.filter(({ value }) => value === null || types.includes(typeof value)))
  }

  /** From `start` up to but without `end`. */
  isDuring(start: Date, end: Date): Term {
    return this.and(this.fixed('gte', start), this.fixed('lt', end))
  }

  /** Missing, empty or only white space. */
  isBlank(): Term {
    const missing = this.call('isNull')
    return this.isText ? this.or(missing, this.map('trim').fixed('eq', '')) : missing
  }

  not(test: Term): Term {
    return this.reader.resolver.call('not', [test], this.place)
  }

  /** Of no tests, it is true. */
  and(...tests: readonly Term[]): Term {
    return this.reader.join('and', tests, this.place) ?? this.reader.resolver.value(true, this.place)
  }

  /** Of no tests, it is false. */
  or(...tests: readonly Term[]): Term {
    return this.reader.join('or', tests, this.place) ?? this.never()
  }

  never(): Term {
    return this.reader.resolver.value(false, this.place)
  }
}
