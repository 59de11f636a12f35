import { predicate } from '../builder/predicates.js'
import { query, type Query } from '../builder/query.js'
import type { Test } from '../builder/refs.js'
import type { Predicate } from '../builder/starter.js'
import type { Scopes } from '../model/scopes.js'
import { fail } from '../errors/error.js'
import { FIRST_PADDING_ID, fixedRows } from './data.js'
import type { ConformanceModel, EntityName, RowOf } from './model.js'
import type { ConformanceTarget } from './target.js'

// The helpers with which the files in cases/ state a question and its answer.

/** One question to a target, and its answer. Answers are worked out from the data, never by running predikit. */
export interface Check {
  readonly name: string
  readonly ask: (target: ConformanceTarget) => Promise<unknown>
  readonly expected: unknown
}

type ConformanceScopes = Scopes<ConformanceModel>

export interface FilterCheckOptions<S> {
  /** In place of the predicate's text. */
  readonly name?: string
  readonly scopes?: S
  /** The ids that the scopes leave at the root. */
  readonly among?: readonly number[]
}

/** Runs a query on the target. */
export type RunQuery<T, S = ConformanceScopes> = <Selected, Added>(
  source: Query<T, Selected, Added>,
  scopes?: S,
) => Promise<(Added & RowWithId)[]>

interface RowWithId {
  readonly id: unknown
}

/** Drivers may give an integer as a bigint or as text. */
export const ids = (rows: readonly unknown[]): number[] => rows.map(row => Number((row as RowWithId).id))

function runner<T, S>(target: ConformanceTarget, entity: string): RunQuery<T, S> {
  return async (source, scopes) => {
    if (!target.query) fail('unsupported', 'The target runs no queries. Give it a query function.')
    return [...(await target.query(entity as never, source as never, scopes ?? {}))] as never[]
  }
}

/** Two checks: the test selects these ids, and its negation selects all the others. */
export function filtersOf<T, S = ConformanceScopes>(entity: string, allIds: readonly number[]) {
  return (test: Test<T>, expected: readonly number[], options: FilterCheckOptions<S> = {}): Check[] => {
    const { scopes, among = allIds } = options
    const positive = predicate(test) as Predicate<unknown>
    const text = options.name ?? positive.toString().replace(/^\w+ => /, '')
    const check = (name: string, asked: Predicate<unknown>, answer: readonly number[]): Check => ({
      name: `${entity} where ${name}`,
      expected: answer,
      async ask(target) {
        const rows = await (target.where
          ? target.where(entity as never, asked, scopes ?? {})
          : runner(target, entity)(query().where(asked), scopes))
        // Padding is dropped here: given a condition on the id, a database would use that index and not the
        // one under test.
        return ids(rows)
          .filter(id => !(id >= FIRST_PADDING_ID))
          .sort((a, b) => a - b)
      },
    })
    const others = among.filter(id => !expected.includes(id))
    return [check(text, positive, expected), check(`not (${text})`, positive.not(), others)]
  }
}

/** A check of a query, or of several that build on each other. `all` is a query of the rows without padding. */
export function queriesOf<T, S = ConformanceScopes>(entity: string) {
  const all = query<T>().where(predicate<{ id: number }>(row => row.id.lt(FIRST_PADDING_ID)) as never)
  return (
    name: string,
    ask: (all: Query<T>, run: RunQuery<T, S>) => Promise<unknown>,
    expected: unknown,
  ): Check => ({
    name: `${entity} ${name}`,
    expected,
    ask: target => ask(all, runner(target, entity)),
  })
}

/** A check that a query gives the rows with these ids, in this order. */
export function ordersOf<T, S = ConformanceScopes>(entity: string) {
  return (
    name: string,
    refine: (all: Query<T>) => Query<T>,
    expected: readonly number[],
    scopes?: S,
  ): Check => queriesOf<T, S>(entity)(name, async (all, run) => ids(await run(refine(all), scopes)), expected)
}

const idsOf = (entity: EntityName): number[] => fixedRows[entity].map(([id]) => id)

export const people = filtersOf<RowOf<'person'>>('person', idsOf('person'))
export const pets = filtersOf<RowOf<'pet'>>('pet', idsOf('pet'))
export const clubs = filtersOf<RowOf<'club'>>('club', idsOf('club'))
export const phrases = filtersOf<RowOf<'phrase'>>('phrase', idsOf('phrase'))
export const peopleInOrder = ordersOf<RowOf<'person'>>('person')
export const petsInOrder = ordersOf<RowOf<'pet'>>('pet')
export const phrasesInOrder = ordersOf<RowOf<'phrase'>>('phrase')
export const askPeople = queriesOf<RowOf<'person'>>('person')
export const askPets = queriesOf<RowOf<'pet'>>('pet')
export const askPhrases = queriesOf<RowOf<'phrase'>>('phrase')

/** Checks, or pairs of them. */
export type Checks = readonly (Check | readonly Check[])[]
