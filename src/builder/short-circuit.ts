import { fail } from '../errors/error.js'
import { PROPERTY, tokenize, WORD, type Tokens } from './source-tokens.js'

// A reference is never false or missing, so `t.a || b` and `t.a ?? b` never run `b`, and a recording
// cannot tell. So this looks for them in the lambda's source, and accepts any lambda that it is not sure of.

type ShortCircuit = '||' | '??'

interface Bindings {
  readonly names: Set<string>
  /** Those of the names that are destructured. */
  readonly fields: Set<string>
  /** The index of the first token that was not read. */
  readonly end: number
}

/** Compilers for older engines write `??` as a comparison with null. */
const MAY_SHORT_CIRCUIT = /\|\||\?\?|!==? ?null/

/** What may stand before a whole left operand. `flag && t.a || b` has a longer one, which can be false. */
const BEFORE_OPERAND = /^([([{,;:?=]|=>|\$\{|\.\.\.|\|\|=?|\?\?=?|return)$/

/** A name is only read if one of these follows it. */
const AFTER_READ = /^([.[?:]|\?\.|\|\|=?|\?\?=?|&&|[!=]==?)$/
const AFTER_TARGET = /^(=|&&=|of|in)$/
const BEFORE_BINDING = /^([([{,:*]|\.\.\.|var|let|const|using|function|class)$/

const MAX_CACHED = 500
const resultsBySource = /* @__PURE__ */ new Map<string, ShortCircuit | undefined>()

/** Refuses `||` and `??` after what is rooted in one of the lambda's first `arity` parameters. */
export function checkShortCircuits(lambda: unknown, arity: number, op: string): void {
  const source = Function.prototype.toString.call(lambda)
  if (!MAY_SHORT_CIRCUIT.test(source)) return
  const key = `${arity} ${source}`
  if (!resultsBySource.has(key)) {
    if (resultsBySource.size >= MAX_CACHED) resultsBySource.clear()
    const tokens = tokenize(source)
    resultsBySource.set(key, tokens && findShortCircuit(tokens, arity))
  }
  const sign = resultsBySource.get(key)
  if (!sign) return
  const advice =
    sign === '||' ? 'For a || b write a.or(b), for !a write a.not() or a.isNull(), and for' : 'For'
  fail(
    'misuse',
    `${op}() got a lambda with ${sign} after a reference, which is never false or missing. ${advice} a default write a.coalesce(b).`,
  )
}

function findShortCircuit(tokens: Tokens, arity: number): ShortCircuit | undefined {
  const { texts } = tokens
  // Each of these can change what a name means without naming it.
  if (texts.some(text => /^(with|eval|arguments)$/.test(text))) return undefined
  const { names, fields, end } = readBindings(tokens, arity)
  for (const at of findReads(tokens, names, end)) {
    const name = texts[at]!
    const found = names.has(name) && shortCircuitAfter(tokens, at)
    if (!found) continue
    // A minifier writes the harmless guard `if (!t) warn()` as `t || warn()`.
    const [right = '', next = ')'] = texts.slice(found.right, found.right + 2)
    const isValue = names.has(right) || /^["\d]/.test(right) || next === ')'
    if (isValue || fields.has(name) || /^[.[]|\?\./.test(texts[at + 1]!)) return found.sign
  }
  return undefined
}

/** The names that the first parameters bind, up to a default or a rest. */
function readBindings({ texts, opener, closer }: Tokens, arity: number): Bindings {
  const names = new Set<string>()
  const fields = new Set<string>()
  if (texts[1] === '=>') return { names: arity ? names.add(texts[0]!) : names, fields, end: 1 }
  const list = texts.findIndex(text => !WORD.test(text))
  let end = list + 1
  for (let count = 0; texts[list] === '(' && end < closer[list]! && count < arity; end++) {
    const text = texts[end]!
    const isWhole = opener[end] === list
    if (/^[=.[]/.test(text)) break
    if (text === ',' && isWhole) count++
    if (WORD.test(text) && texts[end + 1] !== ':') {
      names.add(text)
      if (!isWhole) fields.add(text)
    }
  }
  return { names, fields, end }
}

/**
 * Where the names are read, outside inner functions that have a parameter of the same name. A name that may
 * be assigned or declared anywhere is deleted from `names`.
 */
function findReads({ texts, opener, closer }: Tokens, names: Set<string>, start: number): number[] {
  const reads: number[] = []
  const shadowedUntil = new Map<string, number>()
  for (let at = start; at < texts.length; at++) {
    const name = texts[at]!
    if (!names.has(name)) continue
    const shadowEnd = shadowedUntil.get(name) ?? 0
    const next = texts[at + 1] ?? ''
    const list = opener[at]!
    const isListed = texts[list] === '(' && /^[,)]/.test(next)
    const follower = isListed ? (texts[closer[list]! + 1] ?? '') : next
    if (follower === '=>' || (isListed && follower === '{')) {
      // An inner function ends, at the latest, with the brackets around it.
      const first = isListed ? list : at
      shadowedUntil.set(name, Math.max(shadowEnd, closer[opener[first]!] ?? Infinity))
      while (reads.at(-1)! > first) reads.pop()
    } else if (
      AFTER_TARGET.test(follower) ||
      (!isListed && !AFTER_READ.test(next) && BEFORE_BINDING.test(texts[at - 1]!))
    ) {
      names.delete(name)
    } else if (at > shadowEnd) {
      reads.push(at)
    }
  }
  return reads
}

/** The sign whose left operand is the chain of members and calls that starts at `root`, and its right one's index. */
function shortCircuitAfter(
  { texts, closer }: Tokens,
  root: number,
): { sign: ShortCircuit; right: number } | undefined {
  let before = root - 1
  let after = root + 1
  let holder = texts[root]!
  for (;;) {
    const text = texts[after]
    if (text === '.' || text === '?.' || text === PROPERTY) after++
    else if (text === '(' || text === '[') after = closer[after]! + 1
    else if (texts[before] === '!') before--
    else if (!BEFORE_OPERAND.test(texts[before]!)) return undefined
    else if (text === ')' && texts[before] === '(') [before, after] = [before - 1, after + 1]
    else if (text === ')' && texts[before] === '=' && texts[before - 2] === '(')
      [holder, before, after] = [texts[before - 1]!, before - 3, after + 1]
    else break
    // `list(t.a)` is a call, and no pair of brackets around the operand.
    if (text === ')' && texts[before] !== '!' && !BEFORE_OPERAND.test(texts[before]!)) return undefined
  }
  const sign = texts[after]?.slice(0, 2)
  if (sign === '||' || sign === '??') return { sign, right: after + 1 }
  // These are how esbuild and tsc write `a ?? b`, after `(holder = a)` or after a plain name.
  for (const form of [`!= null ? ${holder} :`, `!== null && ${holder} !== void 0 ? ${holder} :`]) {
    const parts = form.split(' ')
    if (parts.every((part, i) => texts[after + i] === part))
      return { sign: '??', right: after + parts.length }
  }
  return undefined
}
