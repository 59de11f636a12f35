import { customOperatorOf } from '../../tree/custom.js'
import { call, isMissing, type Node } from '../../tree/nodes.js'
import { operators, type Operator } from '../../tree/operators.js'
import { CONDITION, familyOf, isSpelledType, typing, type TypeName, type Typing } from '../../values/types.js'
import { elementOf, targetOf, type RowTyping } from '../entity.js'
import { jsonListTyping } from './nested.js'
import { orderedChoice } from './ordered-enums.js'

/** The type that holds every value of both. A bigint beside a fraction is a double. */
function wider(a: TypeName, b: TypeName): TypeName {
  if (a === b || isSpelledType(a)) return a
  if (isSpelledType(b)) return b
  const family = familyOf(a === 'unknown' ? b : a)
  if (family !== 'number') return family === 'date' ? 'timestamp' : family
  const has = (type: TypeName): boolean => a === type || b === type
  if (has('float') || (has('decimal') && has('bigint'))) return 'float'
  return has('unknown') || has('number') ? 'number' : has('decimal') ? 'decimal' : 'bigint'
}

function widest(args: readonly Node[]): TypeName {
  const types = args.filter(arg => !isMissing(arg)).map(arg => arg.typing.type)
  return types.reduce(wider, types[0] ?? 'unknown')
}

/** The typing of a call, from the operator table and its bound operands. */
export function resultTyping(op: Operator, args: readonly Node[]): Typing {
  const { result } = operators[op]
  if (result === 'boolean') return CONDITION
  const subject = args[0]!
  const last = args.at(-1)!
  const divides = (op === 'div' || op === 'mod') && !(last.kind === 'constant' && last.value)
  const nullable =
    divides ||
    op === 'avg' ||
    operators[op].operands[0] === 'json' ||
    (op !== 'count' && args.some(arg => arg.typing.nullable))
  const { type } = subject.typing
  switch (result) {
    case 'arithmetic': {
      const widened = widest(args)
      return typing(widened === 'decimal' ? 'float' : widened === 'unknown' ? 'number' : widened, nullable)
    }
    case 'whole':
      return typing(
        type === 'bigint' ? type : type === 'unknown' || type === 'number' ? 'number' : 'integer',
        nullable,
      )
    case 'common': {
      const choices = args.slice(-2)
      const canBeMissing = choices[op === 'coalesce' ? 'every' : 'some'](choice => choice.typing.nullable)
      return orderedChoice(choices, canBeMissing) ?? typing(widest(choices), canBeMissing)
    }
    case 'subject':
      if (op === 'where')
        return type === 'row'
          ? ({ type, nullable: true, target: targetOf(subject) } as RowTyping)
          : subject.typing
      return typing(type !== 'unknown' ? type : op === 'addDays' ? 'timestamp' : 'number', nullable)
    case 'selected': {
      const selected = last.typing.type
      if (op === 'sum') return typing(selected === 'unknown' ? 'number' : selected, false)
      return typing(familyOf(selected) === 'text' && selected !== 'time' ? 'text' : selected, true)
    }
    case 'row': {
      if (type === 'list') return elementOf(subject.typing)!
      const target = targetOf(subject)
      return target ? ({ type: 'row', nullable: true, target } as RowTyping) : typing('unknown', true)
    }
    case 'flag':
      return typing('boolean', true)
    case 'list':
      return jsonListTyping()
    case 'declared':
      return typing(customOperatorOf(call(op, args))!.result, true)
    default:
      return typing(result, nullable)
  }
}
