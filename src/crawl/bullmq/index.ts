export { BullMqFrontier, type BullMqOptions } from './bullmq-frontier.js'
