import { readData } from './outside-data.js'

export const heroku = () => readData('schemas/heroku/schema.json')
export const datocms = () => readData('schemas/datocms/site-api-hyperschema.json')
