import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { Redis } from "ioredis";
import { DataSource, EntitySchema } from "typeorm";
import { expect, onTestFinished, test } from "vitest";
import { serverUrl } from "./servers.js";

class Author {}
class Book {}

const id = { type: Number, primary: true, generated: true };
const entities = [
  new EntitySchema({
    name: "Author",
    target: Author,
    columns: { id },
    relations: { books: { type: "one-to-many", target: "Book", inverseSide: "author", cascade: true } },
  }),
  new EntitySchema({
    name: "Book",
    target: Book,
    columns: { id, title: { type: String } },
    relations: { author: { type: "many-to-one", target: "Author", inverseSide: "books" } },
  }),
];

const AuthorData = t.object({ id: t.int, books: [t.lazy(() => BookData)] }, { shared: true });
const BookData = t.object({ id: t.int, title: t.string, author: AuthorData }, { shared: true });

test("TypeORM's entities that point to each other come back from Redis as one graph", async () => {
  const library = await new DataSource({ type: "sqljs", entities, synchronize: true }).initialize();
  const redis = new Redis(serverUrl("REDIS_URL"));
  onTestFinished(async () => void (await Promise.all([redis.quit(), library.destroy()])));

  const author = new Author();
  author.books = ["Notes", "Letters"].map((title) => Object.assign(new Book(), { title, author }));
  await library.manager.save(author);

  const authors = cache(redis, AuthorData, { prefix: "author:", ttl: 60_000 });
  await authors.set(author.id, author);
  const hit = await authors.get(author.id);
  expect(hit.books.map((book) => book.title)).toEqual(["Notes", "Letters"]);
  for (const book of hit.books) expect(book.author).toBe(hit);
});
