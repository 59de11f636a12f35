import assert from 'node:assert/strict'
import balena from '@balena/odata-parser'
import { defaultParser } from '@odata/parser'

// Two parsers that are not ours. @balena/odata-parser reads the expression. It lacks `$it` and the literals of
// version 4, so each of these must pass @odata/parser, and then stands in the expression in a simpler form.

const TOKENS =
  /'[^']*'|\$it\/|(?<![\w.-])(?:[\da-f]{8}-[\da-f-]{27}|\d\d:\d\d:[\d.]+|\d{4}-\d\d-\d\d(?:T[\d:.]+Z)?|-?\d[\d.]*(?:e(?:%2B|-)\d+)?)/g

export const micros = (text: string) =>
  text.length === 10
    ? BigInt(Date.parse(text)) * 1000n
    : BigInt(Date.parse(`${text.slice(0, 19)}Z`)) * 1000n +
      BigInt(text.slice(20).replace('Z', '').padEnd(6, '0'))

export const timeOfDay = (text: string) => micros(`1970-01-01T${text}Z`)

/** Integers, instants and times of day are bigints, and other numbers doubles. */
function readLiteral(token: string) {
  const text = `x%20eq%20${token}`
  const { next, value } = defaultParser.filter(text)
  assert.equal(next, text.length, `@odata/parser stops inside ${token}`)
  const type = value.right.value
  if (type === 'Edm.Guid') return token
  if (type === 'Edm.TimeOfDay') return timeOfDay(token)
  if (type.startsWith('Edm.Date')) return micros(token)
  return /^-?\d+$/.test(token) ? BigInt(token) : Number(decodeURIComponent(token))
}

/** The tree of an encoded expression. A literal is `{ bind }`, and `valueOf` gives its value. */
export function parseExpression(encoded: string) {
  const literals: unknown[] = []
  const simpler = encoded.replace(/%20/g, ' ').replace(TOKENS, token => {
    if (token === '$it/') return defaultParser.filter('$it/x%20eq%201') && 'it_/'
    return token.startsWith("'") ? token : `${literals.push(readLiteral(token)) - 1}`
  })
  const { tree, binds } = balena.parse(`/rows?$filter=${simpler.replaceAll(' ', '%20')}`)
  const read = ([type, value]) =>
    type === 'List' ? value.map(read) : type === 'Real' ? literals[value] : value
  const values = binds.map(read)
  return { tree: tree.options.$filter, valueOf: (bind: number) => values[bind] }
}

/** The items of `$orderby`, each of which is an expression and perhaps `desc`. */
export function orderItems(encoded: string) {
  const items = ['']
  let depth = 0
  for (const [token] of encoded.matchAll(/'[^']*'|./g)) {
    depth += +(token === '(') - +(token === ')')
    if (token === ',' && !depth) items.push('')
    else items[items.length - 1] += token
  }
  return items.map(item => ({ key: item.replace(/%20desc$/, ''), descending: item.endsWith('%20desc') }))
}

/** `$skip`, `$top` and `$select`. */
export function parsePage(search: string) {
  const page = search.split('&').filter(option => /^\$(skip|top|select)=/.test(option))
  const { tree, binds } = balena.parse(`/rows${page.length ? '?' : ''}${page.join('&')}`)
  const { $skip, $top, $select } = tree.options ?? {}
  return {
    skip: $skip ? binds[$skip.bind][1] : 0,
    top: $top ? binds[$top.bind][1] : Infinity,
    select: $select?.properties.map(property => property.name),
  }
}
