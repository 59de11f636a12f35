import { conformanceModel as model } from 'predikit/conformance'
import { sdataProvider } from '../../../examples/provider/sdata.js'
import { startConformanceService } from '../../examples/provider/service.js'
import type { Registered } from '../registry.js'

export default [
  {
    name: 'Example provider',
    async open() {
      const { baseUrl, close } = await startConformanceService(8)
      return { query: (name, query, scopes) => sdataProvider({ baseUrl, model, scopes })(name, query), close }
    },
  },
] satisfies Registered[]
