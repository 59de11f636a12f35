import type { Scopes } from '../../model/scopes.js'
import { filtersOf, ordersOf, queriesOf } from '../check.js'
import * as data from './data.js'
import type { ColumnModel, Device, Remark } from './model.js'

type ColumnScopes = Scopes<ColumnModel>

export const devices = filtersOf<Device, ColumnScopes>(
  'device',
  data.devices().map(row => row.id),
)
export const remarks = filtersOf<Remark, ColumnScopes>(
  'remark',
  data.remarks().map(row => row.id),
)
export const devicesInOrder = ordersOf<Device, ColumnScopes>('device')
export const askDevices = queriesOf<Device, ColumnScopes>('device')
