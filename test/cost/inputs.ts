import fc from 'fast-check'
import type { Input } from './trips.js'

export function nested(times: number, start: string, wrap: (inner: string) => string): string {
  for (let i = 0; i < times; i++) start = wrap(start)
  return start
}

export const numbers = (length: number, step = 1) => Array.from({ length }, (_, i) => 1 + i * step)

type Kind = 'test' | 'number' | 'text' | 'date'

/** Ways to put a value of one kind inside another, at `_`. Most are written out more than once by some target. */
const wrappers: Record<'expression' | 'odata', Record<Kind, [to: Kind, form: string][]>> = {
  expression: {
    test: [
      ['test', '(_) in [true, false]'],
      ['test', '(_) in [true, null]'],
      ['test', '(_) == flag'],
      ['test', '!(_ || flag)'],
      ['test', 'children.any(_)'],
      ['test', 'root.children.all(_)'],
      ['test', 'iif(_, flag, null) != false'],
      ['number', 'iif(_, 1, 0)'],
      ['number', 'iif(_, size, 0)'],
      ['number', 'children.count(_)'],
      ['text', 'iif(_, name, mood)'],
      ['date', 'iif(_, seen, null)'],
    ],
    number: [
      ['number', '(_ ?? size)'],
      ['number', '(size ?? _)'],
      ['number', '(_ - 1).abs()'],
      ['number', '(_ / 3).round()'],
      ['number', '(_ * 2)'],
      ['number', 'children.avg(_)'],
      ['number', 'children.max(_)'],
      ['number', 'children.sum(_)'],
      ['number', 'children.first(_).size'],
      ['number', 'children.first(_).parent.children.count()'],
      ['test', '(_).between(1, 2)'],
      ['test', '(_) in [1, 2, null]'],
      ['test', '(_) == size'],
      ['test', '(_) != 1.5'],
      ['test', `(_) in [${numbers(1500, 2)}]`],
      ['test', '(_) in [1, 0.5, 1e300, 18446744073709551616n]'],
      ['text', 'name.substring((_).floor())'],
      ['date', 'seen.addDays((_).floor())'],
    ],
    text: [
      ['text', '(_ ?? name)'],
      ['text', '(_).trim()'],
      ['text', '(_).lower()'],
      ['text', '(_ + name)'],
      ['text', '(_).substring(1, 5)'],
      ['text', '"a".replace("b", _)'],
      ['text', 'children.min(_)'],
      ['number', '(_).length'],
      ['number', 'name.indexOf(_)'],
      ['test', 'name.endsWith(_)'],
      ['test', '(_).endsWith(name)'],
      ['test', '(_).startsWith("12")'],
      ['test', '(_) > "12"'],
      ['test', '(_).in(["a", "b", "c", "k"], { ignoreCase: true })'],
      ['test', '(_).like("a_b_c_d%e")'],
      ['test', '(_).contains("σσσσσσ", { ignoreCase: true })'],
      ['test', `(_).contains("${'Kı'.repeat(2000)}", { ignoreCase: true })`],
      ['test', `(_).eq("${'abc'.repeat(80)}", { ignoreCase: true })`],
      ['test', `(_).like("${'a_'.repeat(3000)}")`],
      ['test', '(_).contains("programs", { ignoreCase: true })'],
    ],
    date: [
      ['date', '(_ ?? seen)'],
      ['date', '(_).addDays(1)'],
      ['number', '(_).month'],
      ['number', '(_).year'],
      ['test', '(_) == "2024-01-01"'],
      ['test', '(_) >= seen'],
      ['test', `(_) in [${numbers(30).map(n => `"${1990 + n}-01-01"`)}]`],
    ],
  },
  odata: {
    test: [
      ['test', '(_) in (true,false)'],
      ['test', 'not (_)'],
      ['number', 'case(_:size,true:0)'],
    ],
    number: [
      ['number', 'round(_)'],
      ['number', '(_ div 2)'],
      ['test', '_ gt 1'],
      ['text', 'substring(name,_)'],
    ],
    text: [
      ['text', 'substring(_,-1)'],
      ['text', 'tolower(_)'],
      ['number', 'length(_)'],
      ['test', 'endswith(_,name)'],
    ],
    date: [],
  },
}

const leaves = { test: 'flag', number: 'size', text: 'name', date: 'seen' }

/** A few wrappers, taken in turn until the text is deep, and then repeated side by side until it is long. */
export const inputs: fc.Arbitrary<Input> = fc
  .record({
    syntax: fc.constantFrom('expression', 'expression', 'expression', 'odata'),
    start: fc.constantFrom<Kind>('test', 'number', 'text', 'date'),
    picks: fc.array(fc.nat(999), { minLength: 1, maxLength: 4 }),
    depth: fc.constantFrom(1, 1, 2, 2, 3, 4, 6, 8, 11, 15, 20, 30),
    copies: fc.constantFrom(1, 1, 5, 30, 200, 1000),
    junction: fc.constantFrom('and', 'or'),
    isScoped: fc.boolean(),
  })
  .map(({ syntax, start, picks, depth, copies, junction, isScoped }) => {
    const forms = wrappers[syntax]
    let kind = forms[start].length ? start : 'test'
    let text = leaves[kind]
    for (let i = 0; i < depth && text.length < 50_000; i++) {
      const [to, form] = forms[kind][picks[i % picks.length] % forms[kind].length]
      ;[kind, text] = [to, form.replace('_', () => text)]
    }
    const isSort = kind !== 'test' && copies === 5
    const tests = forms[kind].filter(([to]) => to === 'test')
    if (kind !== 'test' && !isSort) text = tests[picks[0] % tests.length][1].replace('_', () => text)
    const count = Math.min(copies, Math.max(1, Math.floor(99_000 / (text.length + 7))))
    return {
      text: Array(count)
        .fill(`(${text})`)
        .join(isSort ? ', ' : ` ${junction} `),
      syntax,
      isSort,
      isScoped,
    }
  })
