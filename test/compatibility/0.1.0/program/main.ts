// A program as a user of 0.1.0 wrote it. A change that needs an edit in this folder breaks users.
import './predicates.js'
import './queries.js'
import './input.js'
import './hosts.js'
import './provider.js'
import './kit.js'

console.log('Every answer is right.')
