import { Binder } from '../../model/bind/binder.js'
import { checkEntity, elementOf, type Entity, type NestedTyping, type RowTyping } from '../../model/entity.js'
import { describe, fail } from '../../errors/error.js'
import { field, lambda, parameter, type LambdaNode } from '../../tree/nodes.js'
import { suggestion } from '../../errors/suggestion.js'
import type { Typing } from '../../values/types.js'
import { reject, type Place } from './issues.js'

// The allow-list: which fields and relations input may name, and how a name is looked up.

/**
 * What outside input may name: everything, or the listed paths. `album.*` is each field and computed
 * member of the album. A relation alone lets input test whether it has rows, and count them. JSON is open to
 * `at` only where its own path is listed.
 *
 * @example
 * ```ts
 * const allow: Allow = ['name', 'album.*', 'lines.quantity']
 * parseFilter(model.track, 'lines.any(quantity > 1)', { allow })
 * ```
 */
export type Allow = 'all' | readonly string[]

/** The allowed names of one row, each with what is allowed beyond it. */
class Grants extends Map<string, Grants> {
  /** The list has this very path, and not just a `*` or a longer path. */
  isListed = false
}

/**
 * What input may name of the rows at one path. `manager` and `reports` can allow different fields of one
 * entity.
 */
export interface Access {
  readonly entity: Entity
  readonly grants: Grants | 'all'
  /** These are members of JSON that is open as a whole. */
  readonly opensKeys?: boolean
}

/** A field, a computed member or a relation. */
export interface Member {
  readonly entity: Entity
  /** As the model spells it. */
  readonly name: string
  /** The model's `Field` or `Relation`, or the type that a computed member gives. */
  readonly typing: Typing
  /** What may be seen beyond a relation, or among the declared members of JSON. */
  readonly access: Access | undefined
  /** It is JSON, or a list of JSON, of which input may read any key. */
  readonly opensKeys: boolean
}

const memberNames = ({ fields, computed, relations }: Entity): string[] => [
  ...fields.keys(),
  ...computed.keys(),
  ...relations.keys(),
]

/** What `*` stands for. A computed row or collection is a relation, and so is not among them. */
const valueNames = (entity: Entity): string[] =>
  memberNames(entity).filter(name => !('target' in typingOf(entity, name)))

const computedTypings = new WeakMap<Entity, Map<LambdaNode, Typing>>()

function typingOf(entity: Entity, name: string): Typing {
  const declared = entity.fields.get(name) ?? entity.relations.get(name)
  if (declared) return declared
  const [tree, row] = [entity.computed.get(name)!, parameter()]
  const known = computedTypings.get(entity) ?? new Map<LambdaNode, Typing>()
  if (!known.has(tree)) known.set(tree, new Binder().root(lambda([row], field(row, name)), entity).typing)
  computedTypings.set(entity, known)
  return known.get(tree)!
}

/** The entity whose members can follow a member of this typing on a path. */
function entityBeyond(typing: Typing): Entity | undefined {
  const { target, members } = typing as Partial<RowTyping> & NestedTyping
  return target?.isList ? undefined : (target ?? members)
}

const hasMember = ({ fields, computed, relations }: Entity, name: string): boolean =>
  fields.has(name) || computed.has(name) || relations.has(name)

/** Splits a path that the program wrote. A member whose own name has a dot is still found. */
function splitPath(root: Entity, path: string, owner: string): { names: string[]; last: Entity } {
  const names: string[] = []
  let entity = root
  let rest = path
  while (!hasMember(entity, rest) && !(rest === '*' && owner === 'allow')) {
    const step = memberNames(entity).find(
      name => rest.startsWith(`${name}.`) && entityBeyond(typingOf(entity, name)),
    )
    if (step === undefined) {
      const name = rest.split('.')[0]!
      const problem = hasMember(entity, name)
        ? `${entity.name}.${name} is not a relation.`
        : `${entity.name} has no member "${name}".${suggestion(name, memberNames(entity))}`
      fail('misuse', `${owner} names "${path}", but ${problem}`)
    }
    names.push(step)
    entity = entityBeyond(typingOf(entity, step))!
    rest = rest.slice(step.length + 1)
  }
  return { names: [...names, rest], last: entity }
}

function grant(grants: Grants, name: string): Grants {
  if (!grants.has(name)) grants.set(name, new Grants())
  return grants.get(name)!
}

/** Checks an allow-list against the model. */
export function accessTo(entity: Entity, allow: Allow): Access {
  checkEntity(entity)
  if (allow === 'all') return { entity, grants: allow }
  const given: unknown = allow
  if (!Array.isArray(given) || given.some(path => typeof path !== 'string'))
    fail('misuse', `allow is ${describe(allow)}. List the paths that input may use, or write 'all'.`)
  const grants = new Grants()
  for (const path of allow) {
    const { names, last } = splitPath(entity, path, 'allow')
    const name = names.pop()!
    const ofLast = names.reduce(grant, grants)
    if (hasMember(last, name)) grant(ofLast, name).isListed = true
    else for (const each of valueNames(last)) grant(ofLast, each)
  }
  return { entity, grants }
}

export function visibleNames({ entity, grants }: Access): string[] {
  return grants === 'all' ? memberNames(entity) : [...grants.keys()]
}

function memberNamed({ entity, grants, opensKeys: isWithinOpen }: Access, name: string): Member {
  const typing = typingOf(entity, name)
  const beyond = entityBeyond(typing)
  const granted = grants === 'all' ? grants : grants.get(name)!
  const opensKeys =
    (elementOf(typing) ?? typing).type === 'json' && (isWithinOpen || (granted !== 'all' && granted.isListed))
  return {
    entity,
    name,
    typing,
    opensKeys,
    access: beyond && { entity: beyond, grants: opensKeys ? 'all' : granted, opensKeys },
  }
}

/**
 * The allowed member of that name, in any letter case. Hidden members are not searched, so no error reveals
 * one.
 */
export function findMember(access: Access, name: string, place?: Place): Member | undefined {
  const { entity, grants } = access
  if (grants === 'all' ? hasMember(entity, name) : grants.has(name)) return memberNamed(access, name)
  const lower = name.toLowerCase()
  const [match, rival] = visibleNames(access).filter(each => each.toLowerCase() === lower)
  if (rival !== undefined)
    reject(`${describe(name)} could be "${match}" or "${rival}". Write it in its exact letter case.`, place)
  return match === undefined ? undefined : memberNamed(access, match)
}

/** A hidden name gets the same message as an unknown one, so that a sender cannot tell that it exists. */
export function unknownName(name: string, candidates: Iterable<string>, place?: Place): never {
  reject(`Unknown field ${describe(name)}.${suggestion(name, candidates)}`, place)
}

export function requireMember(access: Access, name: string, place?: Place): Member {
  return findMember(access, name, place) ?? unknownName(name, visibleNames(access), place)
}

/** The members along a dotted path that the program wrote in the option `owner`. A mistake is `misuse`. */
export function membersOnPath(entity: Entity, path: string, owner: string): Member[] {
  let access: Access | undefined = accessTo(entity, 'all')
  return splitPath(entity, path, owner).names.map(name => {
    const member = memberNamed(access!, name)
    access = member.access
    return member
  })
}
