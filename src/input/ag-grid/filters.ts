import { describe } from '../../errors/error.js'
import type { Family } from '../../values/types.js'
import type { Column } from '../grids/column.js'
import type { ColumnOptions, Grid } from '../grids/grid.js'
import type { Filter } from '../grids/reader.js'
import type { Sent } from '../grids/sent.js'
import { reject, type Place } from '../resolve/issues.js'
import { inSet, testOf, type FilterParams } from './operators.js'

export interface AgGridColumn extends ColumnOptions, FilterParams {}

interface Target {
  readonly column: Column
  readonly params: FilterParams
}

const JUNCTIONS = { AND: 'and', OR: 'or' } as const

/** The families of fields that each `filterType` tests as the grid does. */
const FILTER_TYPES: Readonly<Record<string, readonly Family[]>> = {
  text: ['text', 'boolean'],
  object: ['text'],
  boolean: ['boolean'],
  number: ['number'],
  bigint: ['number'],
  date: ['date'],
  dateString: ['date'],
  dateTime: ['date'],
  dateTimeString: ['date'],
}

function checkFilterType({ family, type }: Column, filterType: Sent): void {
  if (!filterType.isMissing && !filterType.choose(FILTER_TYPES, 'a type of filter').includes(family))
    reject(
      `A ${describe(filterType.value)} filter does not suit a column of the type ${type}.`,
      filterType.place,
    )
}

/** Reads a `filterModel`, which holds either a model for each column or the advanced filter's tree. */
export class FilterModelReader {
  readonly #grid: Grid<AgGridColumn>
  readonly #defaults: FilterParams
  readonly #firstDayOfWeek: number

  constructor(grid: Grid<AgGridColumn>, defaults: FilterParams, firstDayOfWeek: number) {
    this.#grid = grid
    this.#defaults = defaults
    this.#firstDayOfWeek = firstDayOfWeek
  }

  read(model: Sent): Filter {
    const entries = model.or({}).entries()
    // A column may be called filterType too, but its model is no text.
    if (entries.some(([name, { value }]) => name === 'filterType' && typeof value === 'string'))
      return this.#advanced(model)
    const filters = entries.map(([id, each]) => this.#ofColumn(this.#target(id, each.place), each))
    return this.#grid.join('and', filters, model.place)
  }

  #target(id: string, place: Place): Target {
    return {
      column: this.#grid.columnOf(id, place),
      params: { ...this.#defaults, ...this.#grid.optionsOf(id) },
    }
  }

  #ofColumn(target: Target, model: Sent): Filter {
    if (model.isMissing) return undefined
    const filterType = model.get('filterType')
    if (filterType.value === 'multi')
      return this.#grid.each('and', model.get('filterModels').or([]), each => this.#ofColumn(target, each))
    if (filterType.value === 'set' || (filterType.isMissing && !model.get('values').isMissing))
      return inSet(target.column, target.params, model.get('values'))
    const [from, to] = target.column.family === 'date' ? ['dateFrom', 'dateTo'] : ['filter', 'filterTo']
    const read = (condition: Sent): Filter =>
      condition.get('type').value === 'empty' ? undefined : this.#condition(target, condition, from, to)
    const operator = model.get('operator')
    if (operator.isMissing) return read(model)
    checkFilterType(target.column, filterType)
    return this.#grid.each(operator.choose(JUNCTIONS, 'a way to join'), model.get('conditions'), read)
  }

  #advanced(model: Sent): Filter {
    const [filterType, type] = [model.get('filterType').text(), model.get('type')]
    if (filterType === 'join') {
      const op = type.choose(JUNCTIONS, 'a way to join')
      return this.#grid.each(op, model.get('conditions'), each => this.#advanced(each))
    }
    const id = model.get('colId')
    const target = this.#target(id.text(), id.place)
    if (filterType !== 'set') return this.#condition(target, model, 'filter', 'filterTo')
    const isNegated = type.choose({ isAnyOf: false, isNoneOf: true }, 'a filter of a set')
    const test = inSet(target.column, target.params, model.get('values'))
    return isNegated ? target.column.not(test) : test
  }

  #condition(target: Target, model: Sent, from: string, to: string): Filter {
    checkFilterType(target.column, model.get('filterType'))
    const values = { from: model.get(from), to: model.get(to) }
    return testOf(model.get('type'), { ...target, ...values, firstDayOfWeek: this.#firstDayOfWeek })
  }
}
