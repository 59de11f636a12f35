import { Column } from '../grids/column.js'
import type { ColumnReader } from '../grids/column-reader.js'
import type { Filter } from '../grids/reader.js'
import type { Sent } from '../grids/sent.js'
import { reject, type Place } from '../resolve/issues.js'
import type { Term } from '../resolve/term.js'
import { OPERATORS } from './operators.js'

type Combinator = 'and' | 'xor' | 'or'

/** From the one that binds most loosely. */
const COMBINATORS = { or: 'or', xor: 'xor', and: 'and' } as const
const QUANTIFIERS = {
  some: 'any',
  all: 'all',
  none: 'none',
  atleast: 'gte',
  atmost: 'lte',
  exactly: 'eq',
} as const
/** What the builder writes for a field or an operator that is not chosen yet. */
const PLACEHOLDER = '~'

const inLowerCase = (name: Sent): Sent => name.as(name.text().toLowerCase())
const combinatorOf = (name: Sent): Combinator => inLowerCase(name).choose(COMBINATORS, 'a combinator')

/** Reads the groups and rules on one row: the root, or an element of a collection. */
export class GroupReader {
  readonly #reader: ColumnReader
  readonly #row: Term

  constructor(reader: ColumnReader, row: Term) {
    this.#reader = reader
    this.#row = row
  }

  group(group: Sent): Filter {
    if (group.get('muted').flag()) return undefined
    const [combinator, rules] = [group.get('combinator'), group.get('rules')]
    const filter = combinator.isMissing
      ? this.#independent(rules)
      : this.#join(combinatorOf(combinator), this.#parts(rules.items()), rules.place)
    return filter && group.get('not').flag()
      ? this.#reader.resolver.call('not', [filter], group.place)
      : filter
  }

  #parts(items: readonly Sent[]): Filter[] {
    return items.map(item =>
      this.#reader.part(item, () => (item.get('rules').isMissing ? this.#rule(item) : this.group(item))),
    )
  }

  /** Reads `[rule, 'and', rule, 'or', rule]`. */
  #independent(rules: Sent): Filter {
    const items = rules.items()
    const between = items.filter((_, i) => i % 2).map(combinatorOf)
    if (items.length && items.length % 2 === 0)
      reject('A rule must follow this combinator.', items.at(-1)!.place)
    const filters = this.#parts(items.filter((_, i) => i % 2 === 0))
    const joinRun = (start: number, end: number, [op, ...tighter]: readonly Combinator[]): Filter => {
      if (!op) return filters[start]
      const runs: Filter[] = []
      for (let from = start, i = start; i < end; i++) {
        if (i + 1 < end && between[i] !== op) continue
        runs.push(joinRun(from, i + 1, tighter))
        from = i + 1
      }
      return this.#join(op, runs, rules.place)
    }
    return joinRun(0, filters.length, Object.values(COMBINATORS))
  }

  #join(op: Combinator, filters: readonly Filter[], place: Place): Filter {
    if (op !== 'xor') return this.#reader.join(op, filters, place)
    const terms = filters.filter(filter => filter !== undefined)
    if (terms.length < 2) return terms[0]
    // An odd number must hold. Halving keeps a long chain shallow.
    const middle = terms.length >> 1
    const halves = [terms.slice(0, middle), terms.slice(middle)].map(half => this.#join(op, half, place)!)
    return this.#reader.resolver.call('ne', halves, place)
  }

  #column(name: Sent): Column {
    // In a collection of plain values, a rule on the element itself has no field.
    if (name.value === '' && !this.#row.access)
      return new Column(this.#reader, { ...this.#row, place: name.place })
    return this.#reader.column(name.text(), name.place, this.#row)
  }

  #rule(rule: Sent): Filter {
    const [field, operator, value] = [rule.get('field'), rule.get('operator'), rule.get('value')]
    if (rule.get('muted').flag() || field.value === PLACEHOLDER || operator.value === PLACEHOLDER)
      return undefined
    const lhs = rule.get('lhs')
    if (!lhs.isMissing)
      reject('Expressions are not supported. Use a computed member as the field.', lhs.place)
    const column = this.#column(field)
    const match = rule.get('match').or({})
    if (!match.get('mode').isMissing) return this.#match(column, match, value)
    const source = rule.get('valueSource').or('value')
    const isField = source.choose({ value: false, field: true }, 'a supported source of values')
    const fieldOf = isField ? (name: Sent): Term => this.#column(name).term : undefined
    return inLowerCase(operator).choose(OPERATORS, 'an operator')({ column, value, fieldOf })
  }

  /** A rule whose value is a group, which so many elements of a collection must pass. */
  #match(rows: Column, match: Sent, group: Sent): Filter {
    const { resolver } = this.#reader
    const op = inLowerCase(match.get('mode')).choose(QUANTIFIERS, 'a match mode')
    const counts = op === 'gte' || op === 'lte' || op === 'eq'
    const threshold = match.get('threshold')
    const amount = counts && !threshold.isMissing ? threshold.number() : -1
    if (group.isEmpty || (counts && amount < 0)) return undefined
    let filter: Filter
    const test = resolver.lambda(rows.term, element => {
      filter = new GroupReader(this.#reader, element).group(group)
      return filter ?? resolver.value(true, group.place)
    })
    if (!filter) return undefined
    if (!counts) return rows.call(op, test)
    // A threshold between 0 and 1 is a share of all the elements.
    const number = resolver.value(amount, threshold.place)
    const isShare = amount > 0 && amount < 1
    const bound = isShare ? resolver.call('mul', [rows.call('count'), number], threshold.place) : number
    return resolver.call(op, [rows.call('count', test), bound], match.place)
  }
}
