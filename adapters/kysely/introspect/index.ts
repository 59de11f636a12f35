export { introspect, type Introspection, type IntrospectOptions } from './introspect.js'
export { modelSource } from './model-source.js'
