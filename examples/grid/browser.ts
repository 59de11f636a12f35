import { AllCommunityModule, createGrid, ModuleRegistry } from 'ag-grid-community'
import type { ColDef, IGetRowsParams } from 'ag-grid-community'

ModuleRegistry.registerModules([AllCommunityModule])

const status = document.querySelector('#status')!
const dateOptions = ['equals', 'notEqual', 'lessThan', 'greaterThan', 'inRange', 'thisYear', 'last24Months']

// A column's id is its `field`, which is also the path in the model.
const columnDefs: ColDef[] = [
  { field: 'id', headerName: 'Invoice', filter: 'agNumberColumnFilter', type: 'numericColumn' },
  {
    field: 'invoiceDate',
    headerName: 'Date',
    filter: 'agDateColumnFilter',
    filterParams: { filterOptions: dateOptions },
    // The days are those in UTC, which is also the server's default zone.
    valueFormatter: ({ value }) => value?.slice(0, 10) ?? '',
  },
  { field: 'customer.lastName', headerName: 'Customer' },
  { field: 'billingCity', headerName: 'City' },
  { field: 'billingState', headerName: 'State' },
  { field: 'billingCountry', headerName: 'Country' },
  {
    field: 'total',
    filter: 'agNumberColumnFilter',
    type: 'numericColumn',
    valueFormatter: ({ value }) => value?.toFixed(2) ?? '',
  },
]

async function getRows({ startRow, endRow, filterModel, sortModel, ...grid }: IGetRowsParams) {
  try {
    const body = JSON.stringify({ startRow, endRow, filterModel, sortModel })
    const response = await fetch('/invoices', { method: 'POST', body })
    if (!response.ok) throw new Error(await response.text())
    const rows: unknown[] = await response.json()
    // A short block is the last, so the server need not count the rows.
    grid.successCallback(rows, rows.length < endRow - startRow ? startRow + rows.length : undefined)
    status.textContent = body
  } catch (error) {
    grid.failCallback()
    status.textContent = String(error)
  }
}

createGrid(document.querySelector<HTMLElement>('#grid')!, {
  columnDefs,
  defaultColDef: { flex: 1, filter: 'agTextColumnFilter' },
  rowModelType: 'infinite',
  cacheBlockSize: 50,
  datasource: { getRows },
})
