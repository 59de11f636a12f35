import { type AnyModel, type Query, type QueryResult, type Row, type Scopes } from 'predikit'
import { addScopes, dropScopes, entityNamed } from 'predikit/kit'
import type { FieldKind, Fits, Node, PredicateLike, PrepareOptions, ScopeSet, TestLambda } from 'predikit/kit'
import { Budget, checkOptionNames, misuse, planWithin, prepareWithin } from '../../src/internal.js'
import { lowerCondition } from './conditions.js'
import { filterText, type Context, type Rename } from './context.js'
import { lowerQuery } from './query.js'
import { restate } from './restate.js'
import { urlOptions, type UrlOptions } from './url.js'
import { withoutSurplus } from '../common/arguments.js'

/** What the OData adapter is made from. */
export interface ODataOptions<M extends AnyModel> {
  /** Its fields are the service's properties, and its relations the navigation properties. */
  readonly model: M
  /** Conditions by entity, for the root and every relation. */
  readonly scopes?: Scopes<NoInfer<M>>
  /** The service's name for a field or a relation. The default is the model's. */
  readonly rename?: Rename | undefined
}

/**
 * Writes predicates and queries as the URL options of an OData 4.01 service.
 *
 * @example
 * ```ts
 * const odata: ODataAdapter<typeof model> = odataAdapter({ model })
 * ```
 */
export interface ODataAdapter<M extends AnyModel> {
  /**
   * A predicate as `$filter`. Its text is safe beside `and` and `or`.
   *
   * @example
   * ```ts
   * odataAdapter({ model }).where('track', isLong).search // => '$filter=milliseconds%20gt%20300000'
   * ```
   */
  where<Name extends keyof M & string, T = unknown>(
    entity: Name,
    test: (PredicateLike<T> & Fits<T, M[Name]>) | TestLambda<Row<M[Name]>>,
  ): UrlOptions & { readonly options: { readonly $filter: string } }
  /**
   * A whole query as options, and `read`, which turns the response's `value` into the query's result.
   *
   * @example
   * ```ts
   * const names = query<Track>().orderBy(t => t.name).take(5).select(t => t.name)
   * odataAdapter({ model }).query('track', names).search // => '$orderby=name,id&$top=5&$select=name'
   * ```
   */
  query<Name extends keyof M & string, T, S, Added>(
    entity: Name,
    query: Query<T, S, Added> & Fits<T, M[Name]>,
  ): UrlOptions & { readonly read: <R>(rows: readonly R[]) => QueryResult<R, S, Added>[] }
  /**
   * An adapter that also applies these scopes.
   *
   * @example
   * ```ts
   * const mine = odataAdapter({ model }).scoped({ track: t => t.albumId.eq(1) })
   * ```
   */
  scoped(scopes: Scopes<M>): ODataAdapter<M>
  /**
   * An adapter without the scopes of the listed entities. An empty list drops none.
   *
   * @example
   * ```ts
   * odataAdapter({ model, scopes: { track: isLong } }).unscoped(['track'])
   * ```
   */
  unscoped(entities: readonly (keyof M & string)[]): ODataAdapter<M>
  /** An adapter without the scopes of these entities; with no names, without any. */
  unscoped(...entities: (keyof M & string)[]): ODataAdapter<M>
}

/**
 * OData has no rule for a JSON value of an unexpected type. Nor does a model tell whether a service trims padded text,
 * or which of a stored enum's two labels it uses.
 */
const UNDERSTOOD: readonly FieldKind[] = ['list', 'time', 'bytes', 'opaque', 'binary', 'single', 'year']

function adapterOf<M extends AnyModel>(
  model: M,
  rename: Rename,
  scopes: ScopeSet | undefined,
): ODataAdapter<M> {
  const optionsFor = (name: string): PrepareOptions => ({
    entity: entityNamed(model, name),
    scopes,
    rule: restate,
    understands: UNDERSTOOD,
  })
  const contextOf = (root: Node, budget: Budget): Context => ({
    rename,
    budget,
    root,
    paths: new Map([[root, '']]),
    depth: 0,
    variables: [],
    lower: lowerCondition,
  })
  return withoutSurplus<ODataAdapter<M>>({
    where(name, test) {
      const budget = new Budget()
      const { parameters, body } = prepareWithin(budget, test, optionsFor(name))
      const filter = lowerCondition(contextOf(parameters[0]!, budget), body, false)
      return urlOptions(budget, { $filter: filterText(filter) }) as never
    },
    query(name, query) {
      const budget = new Budget()
      const plan = planWithin(budget, query, optionsFor(name))
      return lowerQuery(contextOf(plan.row, budget), plan) as never
    },
    scoped: more => adapterOf(model, rename, addScopes(model, more, scopes)),
    unscoped: (...entities: (string | readonly string[])[]) =>
      adapterOf(model, rename, dropScopes(model, scopes, entities)),
  })
}

/**
 * Makes the adapter for OData.
 *
 * @example
 * ```ts
 * const odata = odataAdapter({ model, rename: name => name.charAt(0).toUpperCase() + name.slice(1) })
 * ```
 */
export function odataAdapter<M extends AnyModel>(options: ODataOptions<M>): ODataAdapter<M> {
  checkOptionNames(options, ['model', 'scopes', 'rename'], 'The OData adapter')
  const { model, scopes, rename = (member: string) => member } = options
  if (typeof model !== 'object' || !model || typeof rename !== 'function')
    misuse(
      'The OData adapter got no model, or a rename that is no function. It takes model, scopes and rename.',
    )
  const adapter = adapterOf(model, rename, undefined)
  return 'scopes' in options ? adapter.scoped(scopes!) : adapter
}
