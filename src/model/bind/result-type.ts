import { isMissing, type Node } from '../../tree/nodes.js'
import { operators, type Operator } from '../../tree/operators.js'
import { CONDITION, familyOf, typing, type TypeName, type Typing } from '../../values/types.js'
import { targetOf, type RowTyping } from '../entity.js'

/** The type that holds every value of both. A bigint beside a fraction is a double. */
function wider(a: TypeName, b: TypeName): TypeName {
  if (a === b) return a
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
  const nullable = divides || op === 'avg' || (op !== 'count' && args.some(arg => arg.typing.nullable))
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
    case 'common':
      if (op === 'coalesce') return typing(widest(args), subject.typing.nullable && last.typing.nullable)
      return typing(widest(args.slice(1)), args[1]!.typing.nullable || last.typing.nullable)
    case 'subject':
      if (op === 'where') return subject.typing
      return typing(type !== 'unknown' ? type : op === 'addDays' ? 'timestamp' : 'number', nullable)
    case 'selected': {
      const selected = last.typing.type
      if (op === 'sum') return typing(selected === 'unknown' ? 'number' : selected, false)
      return typing(familyOf(selected) === 'text' ? 'text' : selected, true)
    }
    case 'row': {
      const target = targetOf(subject)
      return target ? ({ type: 'row', nullable: true, target } as RowTyping) : typing('unknown', true)
    }
    default:
      return typing(result, nullable)
  }
}
