/** Asks the routes that only an instructor may. */

import { apiUrl, failureOf } from "../data/server";
import type { Delivery } from "../delivery/delivery";

type Query = Parameters<typeof apiUrl>[2];

export class InstructorClient {
  /** Each route is added to `base`, which is one of the map's routes. */
  constructor(
    private readonly server: NonNullable<Delivery["server"]>,
    readonly credential: string,
    private readonly base: string,
  ) {}

  async get<Reply>(route: string, query: Query = {}): Promise<Reply> {
    return (await this.send("GET", route, undefined, query)).json();
  }

  /** It is not sent again after a failure, since the first may have been carried out. */
  async post<Reply>(route: string, body: object, query: Query = {}): Promise<Reply> {
    return (await this.send("POST", route, body, query)).json();
  }

  /** A download, under the name that the server gives it. */
  async file(route: string, query: Query = {}): Promise<File> {
    const response = await this.send("GET", route, undefined, query);
    const disposition = response.headers.get("Content-Disposition") ?? "";
    const encoded = disposition.match(/filename\*=UTF-8''([^;]+)/i)?.[1];
    const name = encoded ? decodeURIComponent(encoded) : disposition.match(/filename="?([^";]+)/)?.[1];
    return new File([await response.blob()], name ?? "map");
  }

  /** A body is sent as JSON, unless it is a file or a form. */
  async send(method: string, route: string, body?: object, query: Query = {}): Promise<Response> {
    const { address, token } = this.server;
    const isRaw = body instanceof Blob || body instanceof FormData;
    const response = await fetch(apiUrl(address, this.base + route, { ...query, token }), {
      method,
      headers: { Authorization: `Bearer ${this.credential}` },
      cache: "no-store",
      body: isRaw ? body : body && new Blob([JSON.stringify(body)], { type: "application/json" }),
    }).catch(() => null);
    if (!response?.ok) throw await failureOf(response);
    return response;
  }
}
