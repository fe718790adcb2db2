import type { Client } from 'hypernav'
import type * as Heroku from './heroku.js'
import type * as Bitbucket from './link-example.js'
import type * as Twilio from './twilio_api_v2010.js'

export async function walkTwilio(
  client: Client,
  document: string,
): Promise<Twilio.ApiV2010AccountMessageMedia[]> {
  const media: Twilio.ApiV2010AccountMessageMedia[] = []
  const accounts = client
    .fromSchema<Twilio.TwilioApiResource>(document)
    .follow('ListAccount', { PageSize: 1 })
  const account = await accounts.at('/accounts/0').follow('self').get()
  const message = await account.follow('Messages').at('/messages/0').follow('self').get()
  message.data satisfies Twilio.ApiV2010AccountMessage
  for await (const each of account.follow('messages', { PageSize: 2 }).items())
    for await (const { data } of each.follow('Media').items()) media.push(data)
  return media
}

export async function walkLinks(client: Client, document: string, username: string): Promise<number> {
  const api = client.fromSchema<Bitbucket.LinkExampleResource>(document)
  const repositories = api.follow('getUserByName', { username }).follow('userRepositories')
  const repository = await repositories.at('/0').follow('userRepository').get()
  repository.data satisfies Bitbucket.Repository
  const requests = repository.follow('repositoryPullRequests', { state: 'open' })
  const { data } = await requests.at('/0').get()
  const request = api.follow('getPullRequestsById', {
    username,
    slug: `${repository.data.slug}`,
    pid: `${data.id}`,
  })
  return (await request.follow('pullRequestMerge').submit()).status
}

export async function types(client: Client) {
  const account = client.go<Twilio.ApiV2010AccountResource>('/2010-04-01/Accounts/AC1.json')
  const sent = await account.follow('Messages').submit({ To: '+15550100', Body: 'Hello' })
  sent.follow('Media')
  account.follow('ListMessage', { 'DateSent<': '2020-01-01' })
  // @ts-expect-error: no such link
  account.follow('Media')
  // @ts-expect-error: a page size is a number
  account.follow('Messages', { PageSize: 'ten' })
  // @ts-expect-error: a message needs a receiver
  account.follow('Messages').submit({ Body: 'Hello' })
  // @ts-expect-error: an embedded user has no links
  client.go<Bitbucket.RepositoryResource>('/').at('/owner').follow('userRepositories')

  const dynos = client.go<Heroku.AppResource>('/apps/web').follow('dynos')
  ;(await dynos.get()).data satisfies readonly Heroku.Dyno[]
  for await (const { data } of dynos.items()) data satisfies Heroku.Dyno
  const started = await dynos.submit({ command: 'bash' })
  started.data.command satisfies string | undefined
  // @ts-expect-error: a command is a string
  dynos.submit({ command: 1 })
}
