import { conformanceModel, conformanceRows } from 'predikit/conformance'
import { hold, respond } from './service.js'

const rows = hold(conformanceModel, conformanceRows())

/** What a service over the conformance suite's data answers to a query string. */
export const request = (entity: string, search: string) =>
  respond(conformanceModel[entity], rows[entity], search)
