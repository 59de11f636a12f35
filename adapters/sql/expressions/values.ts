// Lowers the operators that compute a value.
import { excerpt, familyOf, fieldOf, isCondition } from 'predikit/kit'
import type {
  CallNode,
  Family,
  LambdaNode,
  ListNode,
  Node,
  Operator,
  OptionalOperator,
  Scalar,
  TypeName,
  ValueOperator,
} from 'predikit/kit'
import { isWholeType } from '../../../src/internal.js'
import { needsModel, unsupported, type Context } from './context.js'
import type { DatePart } from '../dialects/dialect.js'
import { param, enclosed, keyword, sql, subquery, type Sql, type TableName } from '../fragments/fragment.js'
import { customValue } from './custom.js'
import { codecOf, lookUp } from './encodings.js'
import { lowerReader } from './json.js'
import { asDouble, asExact, asInteger, doubleConstant, integerConstant } from './numbers.js'
import { canBeMissing, inLambda, relatedRows, stored } from './relations.js'
import { ifVisible } from './visibility.js'

type Rule = (context: Context, call: CallNode) => Sql

/** What JavaScript's trim() removes. */
const WHITE_SPACE =
  '\t\n\v\f\r \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff'
/** Beyond any text's length, and still a 32-bit integer when two are added. */
const FAR = 1_000_000_000

const text = (context: Context, call: CallNode, index = 0): Sql => context.value(call.args[index]!, 'text')

/** An operand in the form that its call's result has. */
export function valueAs(context: Context, node: Node, type: TypeName): Sql {
  if (type === 'bigint') return asExact(context, node)
  if (type === 'number' && node.typing.type === 'bigint') {
    unsupported(context, 'Without a model, computing with a bigint', 'Declare the field as bigint.')
  }
  return familyOf(type) === 'number' ? asDouble(context, node) : context.value(node, familyOf(type))
}

const operand = (context: Context, call: CallNode, index = 0): Sql =>
  valueAs(context, call.args[index]!, call.typing.type)

const arithmetic =
  (sign: string): Rule =>
  (context, call) =>
    sql`(${operand(context, call)} ${keyword(sign)} ${operand(context, call, 1)})`

/** Engines differ on dividing by zero, from null to an error. */
function divisor(node: Node, value: Sql): Sql {
  return node.kind === 'constant' && node.value ? value : sql`nullif(${value}, 0)`
}

const rounding =
  (round: (double: Sql) => Sql): Rule =>
  (context, call) => {
    if (isWholeType(call.args[0]!.typing.type)) return operand(context, call)
    const rounded = round(operand(context, call))
    return context.dialect.roundingFixesDigits ? context.dialect.toDouble(rounded) : rounded
  }

/** A count of characters for substr(), whose meaning for negative and huge ones differs by engine. */
function offset(context: Context, node: Node, plus: number): Sql {
  const type = context.dialect.positionType
  if (node.kind === 'constant')
    return sql`cast(${integerConstant(context, Math.min(Number(node.value), FAR) + plus)} as ${type})`
  const count = context.dialect.clamp(context.value(node, 'number'), keyword(`${FAR}`))
  return sql`cast(${count} + ${keyword(`${plus}`)} as ${type})`
}

const datePart: Rule = (context, { op, args: [date] }) =>
  context.dialect.datePart(
    op as DatePart,
    context.value(date!, 'date'),
    date!.kind === 'field' ? stored(context, date!) : undefined,
  )

function mentions(fragment: Sql, table: TableName): boolean {
  if (fragment.kind === 'column') return fragment.table === table
  return fragment.kind === 'text' && fragment.parts.some(part => mentions(part, table))
}

/** A subquery that reduces a collection. `reduce` gets a function that readies a term for an aggregate. */
function aggregate(
  context: Context,
  call: CallNode,
  reduce: (selected: Node, own: (term: Sql) => Sql) => Sql,
): Sql {
  const rows = relatedRows(context, call.args[0]!)
  // In SQL, `sum(outer.x)` sums over the outer query's rows. A column of the inner table keeps it in the subquery.
  const own = (term: Sql): Sql =>
    mentions(term, rows.table) ? term : sql`case when ${rows.anchor} is not null then ${term} end`
  const select = inLambda(context, call.args[1] as LambdaNode, rows.table, selected => reduce(selected, own))
  return subquery(select, rows.from, rows.filtered())
}

function summand(context: Context, selected: Node): Sql {
  return selected.kind === 'field' && selected.typing.type !== 'float'
    ? stored(context, selected)
    : valueAs(context, selected, selected.typing.type === 'bigint' ? 'bigint' : 'float')
}

function total(context: Context, selected: Node, term: Sql): Sql {
  return selected.typing.type === 'decimal'
    ? context.dialect.sumDecimals(term, selected.kind === 'field')
    : sql`sum(${term})`
}

const extreme: Rule = (context, call) =>
  aggregate(context, call, (selected, own) => {
    const { dialect } = context
    const { type } = call.typing
    const reduce = (term: Sql): Sql => sql`${keyword(call.op)}(${own(term)})`
    if (familyOf(type) === 'text')
      return dialect.fromComparable(reduce(dialect.comparable(context.value(selected, 'text'))))
    return reduce(valueAs(context, selected, type === 'unknown' ? 'float' : type))
  })

/** Each label of a list operand, with its place. */
const labelsOf = ({ args }: CallNode): [label: Sql, place: Sql][] =>
  (args[1] as ListNode).values.map((label, place) => [param(label as string), keyword(`${place}`)])

/** Lists and JSON are no values, and are lowered by the operators that read them. */
type Computed = ValueOperator | Exclude<OptionalOperator, 'at' | 'asList' | 'elements' | 'customTest'>

const rules: Record<Computed, Rule> = {
  when: (context, call) =>
    sql`case when ${context.condition(call.args[0]!, false)} then ${operand(context, call, 1)} else ${operand(context, call, 2)} end`,
  coalesce: (context, call) => sql`coalesce(${operand(context, call)}, ${operand(context, call, 1)})`,

  length: (context, call) => context.dialect.length(text(context, call)),
  lower: (context, call) => context.dialect.changeCase('lower', text(context, call)),
  upper: (context, call) => context.dialect.changeCase('upper', text(context, call)),
  trim: (context, call) => context.dialect.trim(text(context, call), WHITE_SPACE),
  substring(context, call) {
    const [, start, length] = call.args
    const from = sql`${text(context, call)}, ${offset(context, start!, 1)}`
    return length ? sql`substr(${from}, ${offset(context, length, 0)})` : sql`substr(${from})`
  },
  indexOf: (context, call) =>
    sql`(${context.dialect.position(text(context, call), text(context, call, 1))} - 1)`,
  concat: (context, call) => context.dialect.concat(call.args.map(arg => context.value(arg, 'text'))),
  replace(context, call) {
    const to = text(context, call, 2)
    const replaced = sql`replace(${text(context, call)}, ${text(context, call, 1)}, ${to})`
    // With nothing to look for, engines do not notice that the replacement is missing.
    return canBeMissing(context, call.args[2]!)
      ? sql`case when ${to} is not null then ${replaced} end`
      : replaced
  },

  add: arithmetic('+'),
  sub: arithmetic('-'),
  mul: arithmetic('*'),
  div: (context, call) =>
    sql`(${operand(context, call)} / ${divisor(call.args[1]!, operand(context, call, 1))})`,
  mod(context, call) {
    const exact = call.typing.type === 'bigint'
    const [dividend, by] = call.args.map(arg => (exact ? asExact : asInteger)(context, arg)) as [Sql, Sql]
    const remainder = context.dialect.remainder(dividend, divisor(call.args[1]!, by))
    return exact ? remainder : context.dialect.toDouble(remainder)
  },
  neg: (context, call) => sql`(- ${operand(context, call)})`,
  abs: (context, call) => sql`abs(${operand(context, call)})`,
  floor: rounding(double => sql`floor(${double})`),
  ceil: rounding(double => sql`ceil(${double})`),
  // Halves go up, as in Math.round. Unlike floor(x + 0.5), no step here rounds.
  round: rounding(double => sql`ceil(floor(${double} * 2e0) / 2e0)`),

  year: datePart,
  month: datePart,
  day: datePart,
  hour: datePart,
  minute: datePart,
  second: datePart,
  addDays: (context, call) =>
    sql`(${operand(context, call)} + ${asDouble(context, call.args[1]!)} * 86400000)`,

  count(context, call) {
    const rows = relatedRows(context, call.args[0]!)
    return subquery(keyword('count(*)'), rows.from, rows.filtered())
  },
  sum: (context, call) =>
    aggregate(context, call, (selected, own) => {
      const sum = sql`coalesce(${total(context, selected, own(summand(context, selected)))}, 0)`
      return call.typing.type === 'bigint' ? context.dialect.toExact(sum) : context.dialect.toDouble(sum)
    }),
  // The engines' avg() keeps a number of digits of its own choosing.
  avg: (context, call) =>
    aggregate(context, call, (selected, own) => {
      const term = own(summand(context, selected))
      return sql`(${context.dialect.toDouble(total(context, selected, term))} / nullif(count(${term}), 0))`
    }),
  min: extreme,
  max: extreme,

  asText: (context, call) => context.dialect.exactText(lowerReader(context, call)),
  asNumber: lowerReader,
  asBoolean: lowerReader,
  unaccent: context => unsupported(context, 'Ignoring accents here', 'Test the text against a constant.'),
  indexIn: (context, call) => lookUp(context.dialect.comparable(text(context, call)), labelsOf(call)),
  pick: (context, call) =>
    context.dialect.exactText(
      lookUp(
        context.value(call.args[0]!, 'number'),
        labelsOf(call).map(([label, place]) => [place, label]),
      ),
    ),
  customValue,
}

/** The operators whose SQL raises no error on any row. The others can overflow. */
const NEVER_FAILS: ReadonlySet<Operator> = new Set([
  'when',
  'coalesce',
  'length',
  'lower',
  'upper',
  'trim',
  'substring',
  'indexOf',
  'count',
  'min',
  'max',
  'asText',
  'asNumber',
  'asBoolean',
  'indexIn',
  'pick',
] as const)

function constantValue(context: Context, value: Scalar, family: Family): Sql {
  const { dialect } = context
  if (value === null)
    return family === 'text'
      ? dialect.exactText(keyword('null'))
      : family === 'date'
        ? dialect.toDouble(keyword('null'))
        : keyword('null')
  if (typeof value === 'boolean') return dialect.boolean(value)
  if (typeof value === 'string') {
    if (!dialect.canStore(value, undefined))
      unsupported(context, 'Computing with a NUL character', 'Remove it from the text.')
    return dialect.exactText(param(value))
  }
  if (typeof value === 'bigint') {
    const wide = value !== BigInt.asIntN(64, value)
    return !wide
      ? integerConstant(context, value)
      : (dialect.decimal(`${value}`) ??
          unsupported(context, 'Computing with a bigint beyond 64 bits', 'Use it only in a comparison.'))
  }
  return Number.isSafeInteger(+value) ? integerConstant(context, +value) : doubleConstant(context, +value)
}

const typesByUse: Partial<Record<Family, TypeName>> = { text: 'text', date: 'timestamp', boolean: 'boolean' }

export function lowerValue(context: Context, node: Node, expected: Family): Sql {
  const { dialect } = context
  const family = node.typing.type === 'unknown' ? expected : familyOf(node.typing.type)
  if (node.kind === 'constant') return constantValue(context, node.value, family)
  if (isCondition(node)) return enclosed(context.condition(node, true))
  const rule = node.kind === 'call' && rules[node.op as Computed]
  // Without a model, only its use tells what a choice between two columns holds.
  const assumed = node.typing.type === 'unknown' && typesByUse[family]
  if (rule) {
    const lower = (): Sql =>
      rule(context, assumed ? { ...node, typing: { type: assumed, nullable: true } } : node)
    return NEVER_FAILS.has(node.op) ? lower() : ifVisible(context, node, lower)
  }
  if (node.typing.type === 'unknown' && node.kind !== 'field') needsModel(excerpt(node))
  if (node.kind !== 'field' || ['row', 'rows', 'list', 'json', 'opaque'].includes(family))
    unsupported(context, `${excerpt(node)} as a value`, 'Name a field of it.')
  const raw = stored(context, node)
  const field = fieldOf(node)
  if (family === 'text') return dialect.exactText(codecOf(context, field)?.toText(raw) ?? raw)
  if (family === 'date') return dialect.toMillis(raw, field)
  // MySQL would take a 24 beside a `year` for 2024.
  if (field?.encoding === 'year') return sql`(${raw} + 0)`
  if (field?.encoding === 'single' && dialect.name === 'sqlite')
    unsupported(
      context,
      `${field.entity.name}.${field.name}, a 4-byte float,`,
      'SQLite has none, so leave its storage out.',
    )
  return family === 'boolean' ? dialect.toBoolean(raw) : raw
}
