import { infer } from '../analysis/inference.js'
import { methodCall, unwrapped, type Node } from '../analysis/syntax.js'
import { isAdapter } from '../analysis/vocabulary.js'
import { metaOf, type Rule } from './rule.js'

function mayBeEmpty(argument: Node | null): boolean {
  if (argument?.type !== 'SpreadElement') return false
  const list = unwrapped(argument.argument)
  return list.type !== 'ArrayExpression' || list.elements.every(mayBeEmpty)
}

export const noUnscopedSpread: Rule<'spread' | 'passArray'> = {
  meta: metaOf('Give unscoped() an array, and do not spread one', {
    spread:
      'With no names, this is unscoped(), which drops every scope. Pass an array: an empty one drops nothing.',
    passArray: 'Pass the names as an array.',
  }),
  create(context) {
    const source = context.sourceCode
    const inference = infer(source)
    return {
      CallExpression(call) {
        const [first, last] = [call.arguments[0], call.arguments.at(-1)]
        if (methodCall(call)?.name !== 'unscoped' || !first || !last || !call.arguments.every(mayBeEmpty))
          return
        if (!isAdapter(inference.receiverOf(call))) return
        context.report({
          node: first,
          messageId: 'spread',
          suggest: [
            {
              messageId: 'passArray',
              // The brackets keep the spread, since what is spread may be a Set.
              fix: fixer => [fixer.insertTextBefore(first, '['), fixer.insertTextAfter(last, ']')],
            },
          ],
        })
      },
    }
  },
}
