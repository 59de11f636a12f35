// The differential test for `d1`, with words and lists that pass Cloudflare's limits.
import fc from 'fast-check'
import { pick } from '../../differential/combinators.js'
import { comparands } from '../../differential/constants.js'
import { constant, get, op, variable, type Spec } from '../../differential/spec.js'
import { checkPaging, checkPredicates, checkQueries } from '../../differential/target.js'
import { plainSqlTarget } from '../../differential/targets.js'
import { texts } from '../../differential/values.js'

const row = variable(0)
const text = pick(['name', 'note', 'code', 'slug']).map(name => get(row, name))
const longWord = fc
  .array(pick(texts), { minLength: 8, maxLength: 40, size: 'max' })
  .map(parts => parts.join(''))
const escaped = (word: string) => word.replace(/[\\%_]/g, '\\$&')

/** The stored texts are short, so the long word is added to them, and a short one decides. */
const longWords = fc
  .tuple(text, longWord, pick(texts), fc.nat(4), fc.boolean(), fc.boolean())
  .map(([column, word, short, kind, ignoreCase, negated]): Spec => {
    const [before, after] = [op('concat', constant(word), column), op('concat', column, constant(word))]
    const test = [
      op('contains', after, constant(short + word)),
      op('startsWith', before, constant(word + short)),
      op('endsWith', after, constant(short + word)),
      op('eq', after, constant(short + word)),
      op(
        'like',
        op('concat', before, constant(word)),
        constant(`${escaped(word)}%${escaped(short)}_%${escaped(word)}`),
      ),
    ][kind]
    return negated ? op('not', { ...test, ignoreCase } as Spec) : ({ ...test, ignoreCase } as Spec)
  })

const list = kind => fc.array(comparands(kind), { minLength: 5, maxLength: 130, size: 'max' }).map(constant)
const longList = fc.oneof(
  fc
    .tuple(text, list('text'), fc.boolean())
    .map(([column, values, ignoreCase]) => ({ ...op('in', column, values), ignoreCase }) as Spec),
  ...Object.entries({ qty: 'int', ratio: 'float', extreme: 'extreme', big: 'big', seen: 'date' }).map(
    ([name, kind]) => list(kind).map(values => op('in', get(row, name), values)),
  ),
)

/** So many constants that most are written out. */
const manyTests = fc
  .array(
    fc.oneof(
      fc
        .tuple(text, pick(texts), pick(['startsWith', 'endsWith']), pick(texts))
        .map(([column, a, name, b]) => op(name, column, constant(a + b + b))),
      fc
        .tuple(pick(['ratio', 'extreme']), comparands('extreme'), comparands('int'))
        .map(([name, value, qty]) =>
          op('and', op('eq', get(row, name), constant(value)), op('gt', get(row, 'qty'), constant(qty))),
        ),
    ),
    { minLength: 60, maxLength: 120 },
  )
  .map(tests => tests.reduce((all, test) => op('or', all, test)))

export async function checkDifferential(run) {
  const targets = [plainSqlTarget({ run, dialect: 'd1', engine: 'workerd' } as never)]
  const faults: string[] = []
  let tooDeep = 0
  // Some random queries nest more subqueries than a depth of 100 has room for.
  const onFailure = ({ cause, message }) => {
    if (cause.code === 'limit' && cause.message.includes('nests too deeply')) tooDeep++
    else faults.push(message.slice(0, 700))
  }
  const batch = runs => ({ seed: 13, runs, onFailure })
  const twoLists = fc.tuple(pick(['and', 'or']), longList, longList).map(([name, a, b]) => op(name, a, b))
  const telling = {
    predicates: (await checkPredicates(targets, { ...batch(200), stride: 10 })).telling,
    longWords: (await checkPredicates(targets, { ...batch(60), conditions: longWords })).telling,
    longLists: (await checkPredicates(targets, { ...batch(40), conditions: twoLists })).telling,
    manyTests: (await checkPredicates(targets, { ...batch(10), conditions: manyTests })).telling,
    queries: (await checkQueries(targets, batch(30))).telling,
    paging: (await checkPaging(targets, batch(6))).telling,
  }
  return { telling, faults, tooDeep }
}
