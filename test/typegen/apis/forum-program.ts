import type { Client, Resource } from 'hypernav'
import type * as Api from './forum.js'
import { typeOf } from './same.js'

export async function types(client: Client) {
  let topic = await client.go<Api.TopicResource>('/topics/1').get()
  typeOf((await topic.follow('posts').get()).data).is<readonly Api.Post[]>()

  // A stated link hides the inferred ones that a query matches too
  typeOf((await topic.follow({ title: 'Info' }).get()).data).is<Api.Topic>()
  typeOf((await topic.follow({ method: 'DELETE' }).submit()).data).is<Api.Topic>()
  typeOf((await topic.follow({ title: 'List posts' }).get()).data).is<readonly Api.Post[]>()

  // Whatever is inferred for each, every topic is a TopicResource
  let deleted = await topic.delete()
  const embedded = (await client.go<Api.PostResource>('/posts/1').get()).at('/topic')
  topic = deleted
  deleted = topic
  embedded satisfies Resource<Api.TopicResource>
  // @ts-expect-error: a topic in a post has no inferred links
  embedded.follow('posts')
}
