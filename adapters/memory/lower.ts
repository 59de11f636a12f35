// Restates a prepared tree as steps, with one rule for each operator.
import {
  compareValues,
  customOperatorOf,
  familyOf,
  fieldOf,
  functionOf,
  isCall,
  orderOfFirst,
  targetOf,
} from 'predikit/kit'
import type {
  CallNode,
  CoreOperator,
  ConstantNode,
  Family,
  Field,
  LambdaNode,
  ListNode,
  Node,
  OptionalOperator,
  Scalar,
  TypeName,
} from 'predikit/kit'
import { isOfScope, jsonAt, jsonReaders, misuse, type JsonKey, type JsonReader } from '../../src/internal.js'
import { fromElement, nativeTypes } from '../common/driver-values.js'
import { comparer, least, presentValues, sum } from './aggregate.js'
import { customFunction } from './custom.js'
import { variablesRead } from './invariants.js'
import { asType, converter, neededFamily, readShadowed } from './read.js'
import { inList, matchIgnoringCase, meansTheSame, millis } from './shortcuts.js'
import { cheapestFirst, isCheap, type Native, type Step } from './steps.js'

/** The place in a tree that is being lowered. */
export interface Context {
  /** The parameters in reach, outermost first. */
  readonly variables: readonly Node[]
  /** Whether the last of them is the element of a loop. */
  readonly inLoop: boolean
  /** Turns a step that does not read that element into one that is computed once for the whole loop. */
  readonly once: (step: Step, variables: readonly Node[], read: readonly number[]) => Step
}

type Rule = (call: CallNode, context: Context) => Step
type Rows = readonly unknown[] | null
type Select = (row: unknown) => never

const apply = (fn: (...args: never[]) => unknown, ...args: Step[]): Step => ({ kind: 'apply', fn, args })

const operand = (call: CallNode, index: number, context: Context): Step =>
  lower(call.args[index]!, context, neededFamily(call, index))

/** Any operator that is a plain function of its operands. */
const scalar: Rule = (call, context) => {
  const fn = functionOf(call)!
  const missing = call.typing.type === 'boolean' ? false : null
  const args = call.args.map((_, i) => operand(call, i, context))
  if (args.length === 1) return apply((a: Scalar) => (a === null ? missing : fn(a)), ...args)
  if (args.length === 2)
    return apply((a: Scalar, b: Scalar) => (a === null || b === null ? missing : fn(a, b)), ...args)
  return apply((...values: Scalar[]) => (values.includes(null) ? missing : fn(...values)), ...args)
}

/** An operator that JavaScript has, where it means the same against this constant. */
const native =
  (op: Native, otherwise = scalar): Rule =>
  (call, context) => {
    const constant = call.args[1]!
    if (constant.kind !== 'constant') return otherwise(call, context)
    const { value } = constant
    if (!meansTheSame(call, value)) return scalar(call, context)
    const of = operand(call, 0, context)
    if (call.ignoreCase) return apply(matchIgnoringCase(call, value as string), of)
    const missing = call.typing.type === 'boolean' ? false : null
    return value instanceof Date
      ? { kind: 'native', of: apply(millis, of), op, value: +value, missing }
      : { kind: 'native', of, op, value, missing }
  }

const bothMissingOrEqual: Rule = (call, context) => {
  const equal = functionOf(call)!
  const same = (a: Scalar, b: Scalar): unknown => (a === null || b === null ? a === b : equal(a, b))
  return apply(same, operand(call, 0, context), operand(call, 1, context))
}

const membership: Rule = (call, context) => apply(inList(call), operand(call, 0, context))

const junction: Rule = ({ op, args }, context) => {
  const [scope, others]: [Step[], Step[]] = [[], []]
  for (const arg of args) (isOfScope(arg) ? scope : others).push(lower(arg, context))
  // The scope goes first, as an error on a hidden row would tell of that row.
  return { kind: op as 'and' | 'or', terms: cheapestFirst(scope).concat(cheapestFirst(others)) }
}

const inLoopOver = (element: Node, context: Context): Context => ({
  ...context,
  variables: [...context.variables, element],
  inLoop: true,
})

const each = ({ parameters, body }: LambdaNode, context: Context, family?: Family): Step =>
  lower(body, inLoopOver(parameters[0]!, context), family)

/** One loop tests an element against every `where` on the way, so no array is made. */
const scan: Rule = ({ op, args: [source, test] }, context) => {
  const terms = test ? [each(test as LambdaNode, context)] : []
  for (; isCall(source!, 'where'); source = source.args[0])
    terms.unshift(each(source.args[1] as LambdaNode, context))
  return {
    kind: op as 'any' | 'count',
    of: lower(source!, context, 'rows'),
    test: terms.length === 1 ? terms[0]! : { kind: 'and', terms },
  }
}

const aggregate =
  (reduce: (values: never[], type: TypeName) => unknown, family?: Family): Rule =>
  (call, context) => {
    const selector = call.args[1] as LambdaNode
    const fit = asType(call.typing.type)
    return apply(
      (rows: Rows, select: Select) => fit(reduce(presentValues(rows, select), selector.typing.type)),
      operand(call, 0, context),
      { kind: 'function', body: each(selector, context, family) },
    )
  }

const total = (values: number[], type: TypeName): number | bigint =>
  sum(values, type === 'decimal' || type === 'unknown')

const readJson: Rule = (call, context) => apply(jsonReaders[call.op as JsonReader], operand(call, 0, context))

const custom: Rule = (call, context) => {
  const operator = customOperatorOf(call)!
  const operands = operator.operands.map((type, i) =>
    lower(call.args[i]!, context, type === 'list' ? 'rows' : type === 'opaque' ? 'unknown' : familyOf(type)),
  )
  return apply(customFunction(operator, call.args), ...operands)
}

const rules: Record<CoreOperator | OptionalOperator, Rule> = {
  and: junction,
  or: junction,
  not: (call, context) => ({ kind: 'not', of: lower(call.args[0]!, context) }),
  when: (call, context) =>
    apply(asType(call.typing.type), {
      kind: 'when',
      test: lower(call.args[0]!, context),
      yes: operand(call, 1, context),
      no: operand(call, 2, context),
    }),

  eq: /* @__PURE__ */ native('eq', bothMissingOrEqual),
  in: membership,
  isNull: (call, context) => apply((value: unknown) => value === null, lower(call.args[0]!, context)),
  coalesce: (call, context) => {
    const fit = asType(call.typing.type)
    return apply(
      (a: unknown, b: unknown) => fit(a ?? b),
      operand(call, 0, context),
      operand(call, 1, context),
    )
  },
  gt: /* @__PURE__ */ native('gt'),
  gte: /* @__PURE__ */ native('gte'),
  lt: /* @__PURE__ */ native('lt'),
  lte: /* @__PURE__ */ native('lte'),

  contains: /* @__PURE__ */ native('contains'),
  startsWith: /* @__PURE__ */ native('startsWith'),
  endsWith: /* @__PURE__ */ native('endsWith'),
  like: scalar,
  length: scalar,
  lower: scalar,
  upper: scalar,
  trim: scalar,
  substring: scalar,
  indexOf: scalar,
  concat: scalar,
  replace: scalar,

  add: /* @__PURE__ */ native('add'),
  sub: /* @__PURE__ */ native('sub'),
  mul: /* @__PURE__ */ native('mul'),
  div: scalar,
  mod: scalar,
  neg: scalar,
  abs: scalar,
  floor: scalar,
  ceil: scalar,
  round: scalar,

  year: scalar,
  month: scalar,
  day: scalar,
  hour: scalar,
  minute: scalar,
  second: scalar,
  addDays: scalar,

  any: scan,
  count: scan,
  sum: /* @__PURE__ */ aggregate(total, 'number'),
  avg: /* @__PURE__ */ aggregate(
    (values, type) => (values.length ? Number(total(values, type)) / values.length : null),
    'number',
  ),
  min: /* @__PURE__ */ aggregate(values => least(values, compareValues)),
  max: /* @__PURE__ */ aggregate(values => least(values, (a, b) => compareValues(b, a))),
  where: (call, context) => {
    const one = call.typing.type === 'row'
    return apply(
      (rows: Rows, test: Select) =>
        rows && (one ? (test(rows) ? rows : null) : rows.filter(row => test(row))),
      lower(call.args[0]!, context, 'rows'),
      { kind: 'function', body: each(call.args[1] as LambdaNode, context) },
    )
  },
  first: (call, context) => {
    const { row, order } = orderOfFirst(call)
    const compare = comparer(order)
    const keys = apply(
      (...values: Scalar[]) => values,
      ...order.map(key => lower(key.node, inLoopOver(row, context))),
    )
    const pick = (rows: Rows, keysOf: Select): unknown =>
      least(
        (rows ?? []).map(element => [element, keysOf(element)] as const),
        (a, b) => compare(a[1], b[1]),
      )?.[0] ?? null
    return apply(pick, operand(call, 0, context), { kind: 'function', body: keys })
  },

  at(call, context) {
    const keys = call.args.slice(1).map(key => (key as ConstantNode).value as JsonKey)
    return apply((json: unknown) => jsonAt(json, keys), operand(call, 0, context))
  },
  asText: readJson,
  asNumber: readJson,
  asBoolean: readJson,
  asList: readJson,
  elements: (call, context) => lower(call.args[0]!, context),
  unaccent: scalar,
  indexIn(call, context) {
    const places = new Map((call.args[1] as ListNode).values.map((label, i) => [label, i]))
    return apply((label: Scalar) => places.get(label) ?? null, operand(call, 0, context))
  },
  pick(call, context) {
    const { values } = call.args[1] as ListNode
    return apply(
      (place: number | null) => (place === null ? place : values[place]),
      operand(call, 0, context),
    )
  },
  customTest: custom,
  customValue: custom,
}

function lowerCall(call: CallNode, context: Context): Step {
  const rule = rules[call.op as CoreOperator]
  const { variables, inLoop } = context
  const read = inLoop && variablesRead(call, variables)
  if (!read || read.includes(variables.length - 1)) return rule(call, context)
  const step = rule(call, { ...context, inLoop: false })
  return isCheap(step) ? step : context.once(step, variables, read)
}

/** An element stands for its own row. Its place is left to the loops and sorts, all of which keep the earlier of two. */
function lowerElement(element: Step, field: Field): Step {
  if (field.name === 'place') return { kind: 'constant', value: 0 }
  return apply((given: unknown) => {
    const value = fromElement(given, field)
    return value === undefined
      ? misuse(`${field.entity.name} holds an element that is no exact ${field.type}.`)
      : value
  }, element)
}

/** Restates a prepared node as steps. `family` is what its operator needs it to be. */
export function lower(node: Node, context: Context, family: Family = 'unknown'): Step {
  const { variables } = context
  if (node.kind === 'call') return lowerCall(node, context)
  if (node.kind === 'constant') return node
  const type = node.typing.type === 'unknown' ? family : node.typing.type
  const convert = converter(node, familyOf(type))
  if (node.kind !== 'field') return apply(convert, { kind: 'variable', index: variables.lastIndexOf(node) })
  const { name } = node
  const of: Step =
    node.of.kind === 'parameter'
      ? { kind: 'variable', index: variables.lastIndexOf(node.of) }
      : lower(node.of, context, 'row')
  const field = fieldOf(node)
  if (field?.entity.isList) return lowerElement(of, field)
  // A to-one row can be missing, but an entity's own rows and the elements of its collections cannot.
  const required = node.of.kind === 'parameter' && targetOf(node.of) !== undefined
  if (name in Object.prototype) {
    const read = (row: unknown): unknown =>
      row != null ? convert(readShadowed(row, name), row) : required ? convert(undefined, row) : null
    return apply(read, of)
  }
  const unconverted =
    type === 'rows' || type === 'list'
      ? 'rows'
      : field?.encoding || field?.stored
        ? undefined
        : nativeTypes[type]
  return { kind: 'read', of, required, name, type: unconverted, convert }
}
