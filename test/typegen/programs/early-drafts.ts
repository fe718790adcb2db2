import { createClient, type Resource } from 'hypernav'
import type * as Fleet from './fleet.js'
import { typeOf } from './same.js'

const client = createClient()
const fleet = client.go<Fleet.FleetResource>('https://fleet.example/')
const ships = client.fromSchema<Fleet.CargoShipResource>(
  'https://fleet.example/schema#/definitions/cargo-ship',
)

// Input fills what the instance lacks, and the rest is the query
const port = await fleet.follow('port', { code: 'OSL', lang: 'no' }).get()
// The unit is required too, but has a default
port.follow('tides', { day: 'Monday' })
port.follow('tides', { day: 'Monday', unit: 'feet' })
// @ts-expect-error: the instance has no code
fleet.follow('port')
// @ts-expect-error: the query needs a day
port.follow('tides')
// @ts-expect-error: the instance gives the code
port.follow('tides', { day: 'Monday', code: 'BGO' })
// @ts-expect-error: a misspelt parameter
ships.follow({ title: 'List' }, { limt: 5 })

// Pointer variables
const ship = await ships.follow({ title: 'Info' }, { cargo_ship: 'Fram' }).get()
ships.follow('self', { 'cargo-ship': 7 })
ship.follow('self')
// @ts-expect-error: there is no instance
ships.follow('self')
// @ts-expect-error: neither an id nor a name
ships.follow('self', { cargo_ship: true })

// One rel means one link for get, and another for submit
typeOf((await ships.follow('ships').get()).data).is<readonly Fleet.CargoShip[]>()
typeOf((await ships.follow('ships').submit({ name: 'Fram' })).data).is<Fleet.CargoShip>()
typeOf((await ship.follow('update').submit()).data).is<Fleet.CargoShip>()
typeOf((await ship.patch({ name: 'Maud' })).data).is<Fleet.CargoShip>()
// @ts-expect-error: no name
await ships.follow('ships').submit({})
// @ts-expect-error: this link is for GET alone
await ships.follow({ title: 'List' }).submit({})
// @ts-expect-error: the body of the link that leads to the ship itself
await ship.patch({ name: 5 })
// @ts-expect-error: no link has this method
ship.follow({ rel: 'ships', method: 'DELETE' })

// Items without item links, and pages that differ
for await (const item of ships.follow('ships').items()) typeOf(item).is<Resource<Fleet.CargoShipResource>>()
for await (const { data } of fleet.follow('log').pages()) typeOf(data).is<Fleet.FirstPage | Fleet.LaterPage>()
for await (const { data } of fleet.follow('log').items()) typeOf(data).is<string | number>()

// Parts, and a target that has no schema
typeOf((await fleet.at('/a~1b~0c').get()).data).is<Fleet.CargoShip>()
typeOf((await ship.at('/home').follow('full').get()).data).is<Fleet.Port>()
typeOf(await fleet.follow('help').follow('any').get()).is<Resource>()

// In a graph, references make way for their targets
const graph = await ship.follow('self').graph()
typeOf(ship.data.home).is<string>()
typeOf(graph.data.home).is<Fleet.Port>()
typeOf(graph.data.bound?.depth).is<number | undefined>()
graph.at('/home').follow('tides', { day: 'Monday' })
