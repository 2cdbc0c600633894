// The start of a page that shows the active session. It asks the adapter through the extension, which only relays.
import type { Answer, Ask, FromSessionPage, RequestsOf } from './relay-messages';

/** `makePage` is given the way to ask. Its page gets every message that is not an answer. */
export function startPage<Questions extends RequestsOf<Questions>, News extends { type: string }>(
  post: (message: FromSessionPage) => void,
  makePage: (ask: Ask<Questions>) => { receive(news: News): void },
): void {
  const waiting = new Map<number, (answer: Answer) => void>();
  let lastId = 0;
  const page = makePage(
    (command, args) =>
      new Promise((resolve, reject) => {
        waiting.set(++lastId, ({ body, error }) => (error === undefined ? resolve(body) : reject(new Error(error))));
        post({ type: 'ask', id: lastId, command, args });
      }),
  );
  const isAnswer = (message: News | Answer): message is Answer => message.type === 'answer';
  addEventListener('message', ({ data }: MessageEvent<News | Answer>) => {
    if (!isAnswer(data)) return page.receive(data);
    waiting.get(data.id)?.(data);
    waiting.delete(data.id);
  });
  post({ type: 'ready' });
}
