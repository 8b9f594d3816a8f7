import { setTimeout } from 'node:timers/promises';
import { InputError } from '@tapwright/core';
import type * as Bull from 'bullmq';
import type { Redis } from 'ioredis';

const CONNECT_MILLISECONDS = 3000;

export interface Connection {
  readonly bull: typeof Bull;
  readonly client: Redis;
  /** The server, without its password. */
  readonly place: string;
  /** Of an error, with the password struck out. */
  messageOf(error: unknown): string;
}

function parse(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // The text is not quoted, since it may hold a password anywhere. One with a / or # in it would be read as the host.
  if (
    !url ||
    !/^rediss?:$/.test(url.protocol) ||
    !url.hostname ||
    !/^(\/\d*)?$/.test(url.pathname) ||
    `${url.search}${url.hash}`.includes('@') ||
    /%(?![\da-f]{2})/i.test(text)
  )
    throw new InputError(
      '--redis is not a Redis URL. Write it like redis://localhost:6379 or rediss://:password@host:6380/0, with any symbol in the password percent-encoded.',
    );
  return url;
}

/** Throws within seconds if the server does not answer. Once connected, it reconnects for as long as it takes. */
export async function connect(text: string): Promise<Connection> {
  const url = parse(text);
  const [bull, { Redis: Client }] = await Promise.all([import('bullmq'), import('ioredis')]).catch(
    (cause: unknown) => {
      throw new InputError(
        '--redis needs two packages that are not installed with Tapwright. Run "npm install bullmq ioredis".',
        { cause },
      );
    },
  );
  const secrets = [
    url.password,
    decodeURIComponent(url.password),
    url.searchParams.get('password') ?? '',
  ].filter(Boolean);
  const messageOf = (error: unknown): string => {
    const { message, code } = error as NodeJS.ErrnoException;
    return secrets.reduce(
      (shown, secret) => shown.replaceAll(secret, '***'),
      (message || code) ?? String(error),
    );
  };
  const place = `Redis at ${url.hostname}:${url.port || 6379}`;
  const client = new Client(text, { lazyConnect: true, maxRetriesPerRequest: null, disconnectTimeout: 100 });
  try {
    await Promise.race([
      new Promise((_, reject) => client.on('error', reject)),
      client.connect().then(() => client.dbsize()),
      setTimeout(CONNECT_MILLISECONDS, undefined, { ref: false }).then(() =>
        Promise.reject(new Error('it does not answer')),
      ),
    ]);
  } catch (error) {
    client.disconnect();
    throw new InputError(
      `Cannot use ${place}: ${messageOf(error).replace(/\.$/, '')}. Check the URL, and that the server is running.`,
    );
  }
  return { bull, client, place, messageOf };
}
