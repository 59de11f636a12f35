import { allOf, anyOf, expression, include, predicate, query, starter, when } from 'predikit'
import type { QuerySpec, ScopeSpecs, Spec } from './spec.js'

// Says a spec through the public API alone.

const itself = expression((value: any) => value) as any

/** A constant stays a plain value; everything else becomes a reference. */
function operand(spec: Spec, variables: unknown[]): any {
  return spec.t === 'const' ? spec.value : buildValue(spec, variables)
}

export function buildValue(spec: Spec, variables: unknown[]): any {
  const inner = (body: Spec) => (next: unknown) => buildValue(body, [...variables, next])
  switch (spec.t) {
    case 'const':
      return itself.invoke(spec.value)
    case 'var':
      return variables[spec.index]
    case 'get':
      return buildValue(spec.of, variables)[spec.name]
    case 'invoke':
      return ((spec.as === 'predicate' ? predicate : expression) as any)(inner(spec.body)).invoke(
        operand(spec.arg, variables),
      )
    case 'each':
      return buildValue(spec.of, variables)[spec.op](
        ...(spec.body ? [inner(spec.body)] : []),
        ...(spec.direction ? [spec.direction] : []),
      )
    case 'op': {
      if (spec.own) return spec.own(...spec.args.map(arg => operand(arg, variables)))
      const subject = buildValue(spec.args[0], variables)
      const rest = spec.args.slice(1).map(arg => operand(arg, variables))
      if (spec.op === 'when') return when(subject, rest[0], rest[1])
      const { ignoreCase, ignoreAccents } = spec
      const options = { ...(ignoreCase && { ignoreCase }), ...(ignoreAccents && { ignoreAccents }) }
      return subject[spec.op](...rest, ...(ignoreCase || ignoreAccents ? [options] : []))
    }
  }
}

const predicates = new WeakMap<Spec, unknown>()

/** One spec is one predicate, wherever it stands: in a filter, a scope or a computed member. */
export function buildPredicate(spec: Spec): any {
  if (!predicates.has(spec)) predicates.set(spec, composed(spec))
  return predicates.get(spec)
}

/** Logic at the top is composed from whole predicates, as users do. */
function composed(spec: Spec): any {
  if (spec.t !== 'op' || !['and', 'or', 'not'].includes(spec.op))
    return predicate(row => buildValue(spec, [row]))
  const parts = spec.args.map(buildPredicate)
  if (spec.op === 'not') return parts[0].not()
  if (parts.length > 2) return spec.op === 'and' ? allOf(parts) : anyOf(parts)
  return parts.reduce((all, part) => all[spec.op](part), starter({ whenEmpty: 'all' }))
}

export function buildScopes(specs: ScopeSpecs): any {
  return Object.fromEntries(Object.entries(specs).map(([entity, spec]) => [entity, buildPredicate(spec)]))
}

/** Text keys sort by code point here, as the oracle knows no collation. */
export function buildQuery(spec: QuerySpec, outer: unknown[] = []): any {
  const lambda = (body: Spec) => (row: unknown) => buildValue(body, [...outer, row])
  let built: any = query()
  if (spec.where) built = built.where(lambda(spec.where))
  for (const { key, direction, nulls } of spec.order)
    built = built.thenBy(lambda(key), direction, { nulls, collation: 'binary' })
  for (const { kind, test } of spec.cuts) built = built[kind](lambda(test))
  built = built.skip(spec.skip)
  if (spec.take !== undefined) built = built.take(spec.take)
  return built.select(row => ({
    id: row.id,
    ...Object.fromEntries(spec.values.map((value, i) => [`v${i}`, lambda(value)(row)])),
    ...(spec.include && {
      list: include(lambda(spec.include.of)(row), buildQuery(spec.include.query, [...outer, row])),
    }),
  }))
}
