export { conformanceModel } from './model.js'
export { conformanceRows, conformanceTables, type ConformanceDataOptions } from './rows.js'
export { conformanceCases, type ConformanceCase } from './suite.js'
export type { ConformanceTarget } from './target.js'
export { columnConformanceModel } from './columns/model.js'
export { columnConformanceRows, columnConformanceTables } from './columns/rows.js'
export {
  columnConformanceCases,
  type ColumnConformanceCase,
  type ColumnConformanceTarget,
} from './columns/suite.js'
export { checkOperator } from './own-operator.js'
