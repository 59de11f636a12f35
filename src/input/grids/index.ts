export { parseAgGrid } from '../ag-grid/parse.js'
export { parseMuiGrid } from '../mui-grid/parse.js'
export { parseRuleGroup } from '../rule-group/parse.js'
export { parseTanStack } from '../tanstack/parse.js'
