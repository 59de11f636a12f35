import { describe, fail } from '../../errors/error.js'
import { field, parameter, type Node } from '../../tree/nodes.js'
import type { Projection, Selection } from '../../tree/query.js'
import { sealed } from '../../tree/walk.js'
import { findMember, visibleNames, type Member } from '../resolve/access.js'
import { reject } from '../resolve/issues.js'
import type { Term } from '../resolve/term.js'
import type { Parser } from '../text/parser.js'
import { NAME } from '../text/scanner.js'
import { elementOf } from '../../model/entity.js'

/** The chosen members of a row, by their names. A value has none of its own. */
type Chosen = Map<string, Chosen>

function choose(chosen: Chosen, name: string): Chosen {
  if (!chosen.has(name)) chosen.set(name, new Map())
  return chosen.get(name)!
}

/** The rows whose `*` has been read, so that repeating it costs nothing. */
const starred = new WeakSet<Chosen>()

/** A whole row, or whole JSON that is not open, would show what `allow` hides. */
function isSelectable({ typing, opensKeys }: Member): boolean {
  return (elementOf(typing) ?? typing).type === 'json'
    ? opensKeys
    : !['row', 'rows', 'opaque'].includes(typing.type)
}

/** `*` stands for the allowed values of a row, and never for a relation. */
function chooseAll({ access }: Term, chosen: Chosen): boolean {
  const names = visibleNames(access!).filter(name => isSelectable(findMember(access!, name)!))
  for (const name of names) choose(chosen, name)
  return names.length > 0
}

function readItem(parser: Parser, row: Term, chosen: Chosen): void {
  const { scanner, resolver } = parser
  const star = scanner.take('*')
  if (star) {
    if (!starred.has(chosen) && !chooseAll(row, chosen)) reject('No field can be selected here.', star.place)
    starred.add(chosen)
    return
  }
  const { text, place } = scanner.expect(NAME, 'a field')
  const member = resolver.member({ ...row, place }, text, place)
  if (member.node.typing.type === 'rows')
    reject(`${describe(text)} is a collection, which cannot be selected.`, place)
  const own = choose(chosen, member.member!.name)
  if (isSelectable(member.member!) && !scanner.peek('/')) return
  if (!member.access) reject(`${describe(text)} cannot be selected in this way.`, place)
  scanner.expect('/', `"/" and a field of ${describe(text)}`)
  readItem(parser, member, own)
}

function selectionOf(node: Node, chosen: Chosen): Selection {
  if (!chosen.size) return Object.freeze({ kind: 'value', node: sealed(node) })
  const members = [...chosen].map(([name, own]) => [name, selectionOf(field(node, name), own)] as const)
  return Object.freeze({ kind: 'object', members: Object.freeze(members) })
}

/** Reads `$select`. A path such as `album/title` gives a nested object, and blank text every allowed field. */
export function readSelect(parser: Parser): Projection {
  const { scanner, resolver } = parser
  const chosen: Chosen = new Map()
  if (scanner.isDone && !chooseAll(resolver.root, chosen))
    fail('misuse', 'select is on, but allow names no field of the row itself.')
  while (!scanner.isDone) {
    if (chosen.size) scanner.expect(',', '"," or the end')
    readItem(parser, resolver.root, chosen)
  }
  const row = parameter()
  return Object.freeze({ row: sealed(row), selection: selectionOf(row, chosen) })
}
