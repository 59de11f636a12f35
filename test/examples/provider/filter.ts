// The service's filter language, written without predikit. Logic has three values, as in SQL.

type Evaluate = (row: any) => any

const TOKEN = /\s*('(?:[^']|'')*'|@[^@]*@|[(),]|[\w.+-]+)/y

/** An instant as text to the microsecond, which sorts as time does. */
export const instant = (iso: string) =>
  `${iso.slice(0, 10)}T${(iso.slice(11, 19) || '00:00:00') + '.' + iso.slice(20).replace('Z', '').padEnd(6, '0')}`

/** Text goes by code point, which is the order of its UTF-8 bytes. */
export const compare = (a, b) =>
  typeof a === 'string' ? Buffer.compare(Buffer.from(a), Buffer.from(b)) : a < b ? -1 : a > b ? 1 : 0

export function pathReader(path: string): Evaluate {
  const names = path.split('.')
  return row =>
    names.reduce((value, name) => {
      if (value !== null && !Object.hasOwn(value, name)) throw new Error(`No member ${name}`)
      return value && value[name]
    }, row)
}

function readLiteral(token: string) {
  if (token[0] === "'") return token.slice(1, -1).replaceAll("''", "'")
  if (token[0] === '@') return instant(token.slice(1, -1))
  if (/^-?\d{16,}$/.test(token)) return { digits: token }
  return JSON.parse(token)
}

/** A long whole number is exact beside a bigint, and a double beside a double. */
const compareTo = (value, literal) =>
  compare(value, literal.digits ? (typeof value === 'bigint' ? BigInt : Number)(literal.digits) : literal)

const signs = { eq: [0], ne: [-1, 1], lt: [-1], le: [-1, 0], gt: [1], ge: [0, 1] }

export function parseFilter(text: string): Evaluate {
  const tokens: string[] = []
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) tokens.push(TOKEN.exec(text)![1])
  const eat = (token: string) => tokens[0] === token && !!tokens.shift()
  const need = (token: string) => {
    if (!eat(token)) throw new Error(`Expected ${token} at ${tokens[0]}`)
  }

  function separated<V>(separator: string, item: () => V): V[] {
    const items = [item()]
    while (eat(separator)) items.push(item())
    return items
  }

  function junction(word: 'and' | 'or', item: () => Evaluate): Evaluate {
    const terms = separated(word, item)
    const decisive = word === 'or'
    return row => {
      const values = terms.map(term => term(row))
      return values.includes(decisive) ? decisive : values.includes(null) ? null : !decisive
    }
  }

  function comparison(): (value) => boolean {
    const op = tokens.shift()!
    if (op === 'in') {
      need('(')
      const values = separated(',', () => readLiteral(tokens.shift()!))
      need(')')
      return value => values.some(each => compareTo(value, each) === 0)
    }
    const literal = readLiteral(tokens.shift()!)
    if (op !== 'like') return value => signs[op].includes(compareTo(value, literal))
    const source = [...literal].map(
      char => ({ '%': '.*', _: '.' })[char] ?? `\\u{${char.codePointAt(0).toString(16)}}`,
    )
    const pattern = new RegExp(`^${source.join('')}$`, 'su')
    return value => pattern.test(value)
  }

  function term(): Evaluate {
    if (eat('false')) return () => false
    if (eat('not')) {
      const inner = term()
      return row => (inner(row) === null ? null : !inner(row))
    }
    if (eat('(')) {
      const inner = filter()
      need(')')
      return inner
    }
    const read = pathReader(tokens.shift()!)
    if (tokens[1] === 'null') {
      const [op] = tokens.splice(0, 2)
      return row => (read(row) === null) === (op === 'eq')
    }
    const holds = comparison()
    return row => (read(row) === null ? null : holds(read(row)))
  }

  const filter = (): Evaluate => junction('or', () => junction('and', term))
  const whole = filter()
  if (tokens.length) throw new Error(`Unexpected ${tokens[0]}`)
  return whole
}
