// Lowers the operators of the program's own.
import { PredikitError } from 'predikit'
import {
  customOperatorOf,
  familyOf,
  fieldOf,
  type CallNode,
  type Field,
  type FieldType,
  type Node,
} from 'predikit/kit'
import { isSpelledType, misuse } from '../../../src/internal.js'
import { and, enclosed, or, param, sql, type Sql } from '../fragments/fragment.js'
import { unsupported, type Context } from './context.js'
import { lowerList, readJson } from './json.js'
import { asDouble, asInteger } from './numbers.js'
import { canBeMissing } from './relations.js'
import { ifVisible } from './visibility.js'

function constantOperand(context: Context, text: string, type: FieldType): Sql {
  if (!context.dialect.canStore(text, undefined))
    unsupported(context, 'Computing with a NUL character', 'Remove it from the text.')
  return (isSpelledType(type) && context.dialect.spellings[type].toStored?.(text)) || param(text)
}

/**
 * Whether the bare column would show a rule something else than `memory` gets: padding, the bytes of a uuid, a stored
 * label, a year that takes 70 for 1970, or one of SQLite's spellings of a time.
 */
function needsReading({ dialect }: Context, field: Field | undefined, type: FieldType): boolean {
  if (field?.type === 'time') return !dialect.spellings.time.toStored
  if (field?.type === 'enum' || (field?.type === 'uuid' && type === 'text')) return true
  return field?.encoding === 'padded' || field?.encoding === 'binary' || field?.encoding === 'year'
}

/** We compute with times and uuids as text, which an engine that has such types does not take for one. */
function inOwnType({ dialect }: Context, text: Sql, type: FieldType): Sql {
  if (type === 'time' && dialect.spellings.time.toStored) return sql`cast(${text} as time(6))`
  return type === 'uuid' && dialect.name === 'postgres' ? sql`cast(${text} as uuid)` : text
}

/** An operand in the engine's natural type. A column stays bare where it can, so that its index serves. */
function operandOf(context: Context, node: Node, type: FieldType): Sql {
  if (node.kind === 'field' && !needsReading(context, fieldOf(node), type)) return context.stored(node)
  if (node.kind === 'constant' && typeof node.value === 'string')
    return constantOperand(context, node.value, type)
  if (type === 'json') return readJson(context, type, node)
  if (type === 'list') return lowerList(context, node)
  if (type === 'integer' || type === 'bigint') return asInteger(context, node)
  if (familyOf(type) === 'number') return asDouble(context, node)
  const value = context.value(node, familyOf(type))
  if (familyOf(type) === 'date') return context.dialect.fromMillis(value, { type, storage: undefined })
  return inOwnType(context, value, type)
}

/** Runs the dialect's rule with a tag that takes only what we gave it. */
function applyRule(context: Context, call: CallNode): Sql {
  const { name, operands, sql: rules } = customOperatorOf(call)!
  const dialect = context.dialect.name
  const rule = rules[dialect] as ((tag: unknown, ...operands: Sql[]) => unknown) | undefined
  if (!rule)
    throw new PredikitError('unsupported', `${name}() has no rule for ${dialect}. Add one to its definition.`)
  const given = operands
    .map((type, i) => operandOf(context, call.args[i]!, type))
    .map(part => (part.kind === 'text' ? sql`(${part})` : part))
  const known = new Set<unknown>(given)
  const tag = (strings: Partial<TemplateStringsArray> | undefined, ...parts: Sql[]): Sql => {
    if (
      !Array.isArray(strings?.raw) ||
      strings.length !== parts.length + 1 ||
      !parts.every(part => known.has(part))
    )
      misuse(
        `The ${dialect} rule of ${name}() gave sql something else than a template with its operands. Make any other value an operand.`,
      )
    // JavaScript hands a tag undefined for text with an escape that it does not know, such as a pattern's \1.
    if ((strings as readonly unknown[]).includes(undefined))
      misuse(
        `The ${dialect} rule of ${name}() has an escape that JavaScript cannot read. Double its backslash.`,
      )
    const made = sql(strings as TemplateStringsArray, ...parts)
    known.add(made)
    return made
  }
  const made = rule(tag, ...given)
  return known.has(made)
    ? sql`(${made as Sql})`
    : misuse(`The ${dialect} rule of ${name}() must return what its sql tag gives.`)
}

/** That each operand is present, as a rule may well give a result without one. */
function presence(context: Context, call: CallNode, negated: boolean): Sql[] {
  const nullable = call.args.filter(arg => canBeMissing(context, arg))
  return nullable.map(arg => {
    const isMissing: CallNode = {
      ...call,
      op: 'isNull',
      args: [arg],
      typing: { type: 'boolean', nullable: false },
    }
    return context.condition(negated ? isMissing : { ...isMissing, op: 'not', args: [isMissing] }, true)
  })
}

export function customTest(context: Context, test: CallNode, negated: boolean, twoValued: boolean): Sql {
  // An error on a hidden row would tell of that row, so the rule waits for the scope. An index cannot serve it then.
  const holds = customOperatorOf(test)!.neverFails
    ? applyRule(context, test)
    : enclosed(ifVisible(context, test, () => applyRule(context, test)))
  if (negated) return or([sql`${holds} is not true`, ...presence(context, test, true)])
  return and([holds, ...presence(context, test, false), twoValued ? sql`${holds} is not null` : undefined])
}

export function customValue(context: Context, call: CallNode): Sql {
  const { dialect } = context
  const { type } = call.typing
  const raw = applyRule(context, call)
  const guards = presence(context, call, false)
  const value = guards.length ? sql`case when ${and(guards)} then ${raw} end` : raw
  if (type === 'text') return dialect.exactText(value)
  if (type === 'timestamp') return dialect.toMillis(value, undefined)
  return type === 'bigint' ? dialect.toExact(value) : dialect.toDouble(value)
}
