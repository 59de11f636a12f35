import { conformanceModel as model } from 'predikit/conformance'
import { odataAdapter } from 'predikit/odata'
import type { Registered } from '../registry.js'

const target: Registered = {
  name: 'OData',
  async open() {
    const { request } = await import('../../adapters/odata/people.js')
    return {
      where: (name, test, scopes) => request(name, odataAdapter({ model, scopes }).where(name, test).search),
      query(name, query, scopes) {
        const { search, read } = odataAdapter({ model, scopes }).query(name, query)
        return read(request(name, search))
      },
    }
  },
}

export default [target]
