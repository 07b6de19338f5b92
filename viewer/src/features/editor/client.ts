/** Asks the routes that only an instructor may. */

import { apiUrl, failureOf } from "../../data/server";
import type { Delivery } from "../../delivery/delivery";

type Query = Parameters<typeof apiUrl>[2];

export class Client {
  constructor(private readonly editing: NonNullable<Delivery["editing"]>) {}

  async get<Reply>(route: string, query: Query = {}): Promise<Reply> {
    return (await this.send(route, query)).json();
  }

  /** It is not sent again after a failure, since the first may have been carried out. */
  async post<Reply>(route: string, body: object, query: Query = {}): Promise<Reply> {
    const content =
      body instanceof Blob ? body : new Blob([JSON.stringify(body)], { type: "application/json" });
    return (await this.send(route, query, content)).json();
  }

  /** A download, under the name that the server gives it. */
  async file(route: string): Promise<File> {
    const response = await this.send(route, {});
    const disposition = response.headers.get("Content-Disposition") ?? "";
    const encoded = disposition.match(/filename\*=UTF-8''([^;]+)/i)?.[1];
    const name = encoded ? decodeURIComponent(encoded) : disposition.match(/filename="?([^";]+)/)?.[1];
    return new File([await response.blob()], name ?? "map");
  }

  private async send(route: string, query: Query, body?: Blob): Promise<Response> {
    const { address, credential } = this.editing;
    const response = await fetch(apiUrl(address, `edits${route}`, query), {
      method: body ? "POST" : "GET",
      headers: { Authorization: `Bearer ${credential}` },
      cache: "no-store",
      body,
    }).catch(() => null);
    if (!response?.ok) throw await failureOf(response);
    return response;
  }
}
